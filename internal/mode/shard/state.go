package shard

import (
	"encoding/binary"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// state is what a shard's report carries for the merge.
type state struct {
	// Job is the same for the shards of one run.
	Job    string         `json:"job"`
	FailOn rules.Severity `json:"failOn"`
	// ByID says that the run was asked for some objects only.
	ByID bool `json:"byId,omitempty"`
	// Sample holds the least hashes of all objects' keys, which tells one store from another.
	Sample []uint64 `json:"sample"`
	// Order places the report's findings, group by group, in the whole run.
	Order []findingGroup `json:"order"`
	Roots []rootPart     `json:"roots"`
	// Full says that all was looked for, so that Unmatched holds this shard's RUN007.
	Full      bool            `json:"full"`
	Unmatched []rules.Finding `json:"unmatched,omitempty"`
}

type findingGroup struct {
	Rank  []byte `json:"rank"`
	Count int    `json:"count"`
}

// Position is where in a whole run some findings are delivered.
type Position struct {
	// Start counts the run's targets, and Key is a directory's path from that one.
	Start int
	Key   string
	// Last is true after all that is beneath the directory, and Late after the whole walk.
	Last, Late bool
}

// rank returns bytes that sort as the positions follow each other.
func (p Position) rank() []byte {
	const afterAll = "\xff" // no name in UTF-8 starts with it
	key := ""
	switch {
	case p.Late:
		key = afterAll + p.Key
	case p.Key != "":
		key = "\x00" + strings.ReplaceAll(p.Key, "/", "\x00")
	}
	if p.Last {
		key += "\x00" + afterAll
	}
	return append(binary.BigEndian.AppendUint32(nil, uint32(p.Start)), key...)
}

// addToSample notes an object, whichever shard owns it.
func (s *state) addToSample(key string) {
	const sampleSize = 32
	hash := keyHash(key) >> 11 // so that programs that read JSON numbers as floats keep it
	if at, found := slices.BinarySearch(s.Sample, hash); !found && at < sampleSize {
		s.Sample = slices.Insert(s.Sample, at, hash)
		s.Sample = s.Sample[:min(len(s.Sample), sampleSize)]
	}
}
