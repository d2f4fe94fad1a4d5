package shard

import (
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	jsonv1 "github.com/go-json-experiment/json/v1"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// state is what a shard's report carries for the merge.
type state struct {
	// Job is the same for the shards of one run.
	Job    string         `json:"job"`
	FailOn rules.Severity `json:"failOn"`
	// ByID says that the run was asked for some objects only.
	ByID bool `json:"byId,omitempty"`
	// Sample holds the lowest hashes of all objects' keys, which tell one store from another.
	Sample []uint64 `json:"sample"`
	// Order places the report's findings, group by group, in the whole run.
	Order []findingGroup `json:"order"`
	Roots []rootPart     `json:"roots"`
	// Full says that the shard looked for everything, so that Unused is meaningful.
	Full   bool                 `json:"full"`
	Unused []policy.UnusedEntry `json:"unmatched,omitempty"`

	// A report of release 0.1 has none of the rest.

	// Narrowed says that the shard walked to some objects only, as with --recheck. Its Sample is then of no use.
	Narrowed  bool             `json:"narrowed,omitempty"`
	Started   time.Time        `json:"started,omitzero"`
	Ended     time.Time        `json:"ended,omitzero"`
	ConfigUse engine.ConfigUse `json:"configUse,omitzero"`
	// StalePolicy is for the finding that the shards ended too far apart.
	StalePolicy policy.Extract `json:"stalePolicy,omitzero"`
}

// findingGroup stands for consecutive findings that have the same position in a whole run.
type findingGroup struct {
	Rank  []byte `json:"rank"`
	Count int    `json:"count"`
}

// rankOf returns bytes that sort in the order in which a whole run delivers its outcomes.
func rankOf(o *engine.Outcome) []byte {
	const afterAll = "\xff" // no name in UTF-8 starts with it
	var rank []byte
	if o.Kind == engine.Reported { // a mode reports after the walk
		rank = binary.BigEndian.AppendUint32(rank, math.MaxUint32)
	}
	rank = binary.BigEndian.AppendUint32(rank, uint32(o.Visited().Start.Index))
	if o.Visited().Key != "" {
		rank = append(rank, "\x00"+strings.ReplaceAll(o.Visited().Key, "/", "\x00")...)
	}
	if o.Kind == engine.RootEnd || o.Kind == engine.SearchEnd {
		rank = append(rank, "\x00"+afterAll...)
	}
	return rank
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

// jsonOptions are those of encoding/json, but keep the bytes of a file name that is not UTF-8.
var jsonOptions = json.JoinOptions(
	jsonv1.DefaultOptionsV1(),
	json.WithMarshalers(json.MarshalToFunc(func(e *jsontext.Encoder, s string) error {
		return e.WriteToken(jsontext.String(escape.SpellBytes(s)))
	})),
	json.WithUnmarshalers(json.UnmarshalFromFunc(func(d *jsontext.Decoder, s *string) error {
		token, err := d.ReadToken()
		if err == nil {
			*s = escape.RestoreBytes(token.String())
		}
		return err
	})),
)

func marshal[T state | rules.Finding](value T) ([]byte, error) {
	return json.Marshal(value, jsonOptions)
}

func unmarshal[T state | rules.Finding](text []byte, into *T) error {
	return json.Unmarshal(text, into, jsonOptions)
}
