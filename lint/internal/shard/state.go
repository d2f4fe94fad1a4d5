package lint

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// shard is one of count parts of the objects. The zero value is all of them.
type shard struct{ index, count int }

// keyHash decides which shard's ledger knows an object, so it must never change.
func keyHash(key string) uint64 {
	sum := sha256.Sum256([]byte(key))
	return binary.BigEndian.Uint64(sum[:])
}

func (s shard) owns(key string) bool {
	return s.count < 2 || keyHash(key)%uint64(s.count) == uint64(s.index)
}

// shardState is what a shard's report carries for the merge. Every shard walks
// the whole hierarchy and reports on it, but reads only its own objects.
type shardState struct {
	// Job is the same for the shards of one run.
	Job    string         `json:"job"`
	FailOn rules.Severity `json:"failOn"`
	// ByID says that the run was asked for some objects only.
	ByID bool `json:"byId,omitempty"`
	// Sample holds the least hashes of all objects' keys, which tells one store from another.
	Sample []uint64 `json:"sample"`
	// Order places the report's findings, group by group, in the whole run.
	Order []findingGroup `json:"order"`
	Roots []shardRoot    `json:"roots"`
	// Full says that all was looked for, so that Unmatched holds this shard's RUN007.
	Full      bool            `json:"full"`
	Unmatched []rules.Finding `json:"unmatched,omitempty"`

	placed map[*openRoot][]byte
}

type findingGroup struct {
	Rank  []byte `json:"rank"`
	Count int    `json:"count"`
}

// shardRoot is one shard's part of a root's census.
type shardRoot struct {
	Rank      []byte `json:"rank"`
	Shown     string `json:"path"`
	Anchor    string `json:"anchor,omitempty"`
	HasLayout bool   `json:"hasLayout,omitempty"`
	TopLevel  string `json:"topLevel,omitempty"`
	Nested    string `json:"nested,omitempty"`
	// Placed holds the keyHash of each id that is where the layout puts it, in eight
	// bytes, so that a merge can hold many millions.
	Placed []byte        `json:"placed,omitempty"`
	Others []shardObject `json:"others,omitempty"`
	// Severity and Hidden are the shard's policy on the findings that the census
	// may give, so that a merge needs none of its own.
	Severity map[string]string `json:"severity,omitempty"`
	Hidden   []string          `json:"hidden,omitempty"`
}

type shardObject struct {
	ID       string `json:"id"`
	Location string `json:"at"`
	// Home is where the layout puts its id.
	Home  string `json:"home,omitempty"`
	Valid bool   `json:"valid,omitempty"`
}

func (e *engine) newShardState() *shardState {
	o := &e.options
	var paths []string
	for _, path := range o.Paths {
		paths = append(paths, target.Tidy(path))
	}
	job := fmt.Sprintf("%q %q %q %v %v %q", paths, o.IDs, o.As, e.loader.NoFixity, e.revision, slices.Sorted(maps.Keys(e.policy.unwanted)))
	return &shardState{Job: fingerprint(job, e.policy.digest()), FailOn: e.failOn, ByID: len(o.IDs) > 0, placed: map[*openRoot][]byte{}}
}

// digest tells apart policies that hide or weigh findings differently.
func (p *policy) digest() string {
	parts := []string{fmt.Sprint(p.config.Severity)}
	for _, glob := range p.config.Exclude {
		parts = append(parts, glob.Pattern)
	}
	for _, entry := range p.config.Ignore {
		parts = append(parts, entry.Code, entry.Object)
		if entry.Path != nil {
			parts = append(parts, entry.Path.Pattern)
		}
	}
	for _, entry := range p.baseline.entries {
		parts = append(parts, entry.fingerprint)
	}
	return fingerprint(parts...)
}

// rank orders outcomes as a whole run delivers them.
func rank(n node, last, leftover bool) []byte {
	const afterAll = "\xff" // no name in UTF-8 starts with it
	key := ""
	switch {
	case leftover:
		key = afterAll + n.key
	case n.key != "":
		key = "\x00" + strings.ReplaceAll(n.key, "/", "\x00")
	}
	if last {
		key += "\x00" + afterAll
	}
	return append(binary.BigEndian.AppendUint32(nil, uint32(n.start.index)), key...)
}

const sampleSize = 32

// note takes a delivered outcome. What every shard sees is counted as suppressed by one.
func (s *shardState) note(o *outcome, mine shard) {
	if s == nil {
		return
	}
	if len(o.findings) > 0 {
		s.Order = append(s.Order, findingGroup{rank(o.node, o.last != nil, o.leftover), len(o.findings)})
	}
	if o.object == nil {
		if !o.leftover && mine.index != 0 {
			o.suppressed = 0
		}
		return
	}
	s.notePlaced(o.node, o.object.id)
	hash := keyHash(o.key) >> 11 // so that programs that read JSON numbers as floats keep it
	if at, found := slices.BinarySearch(s.Sample, hash); !found && at < sampleSize {
		s.Sample = slices.Insert(s.Sample, at, hash)
		s.Sample = s.Sample[:min(len(s.Sample), sampleSize)]
	}
}

func (s *shardState) notePlaced(n node, id string) {
	if s != nil && id != "" && n.root != nil && n.root.Holds(id, n.location()) {
		s.placed[n.root] = binary.BigEndian.AppendUint64(s.placed[n.root], keyHash(id))
	}
}

// addRoot leaves the census to the merge.
func (s *shardState) addRoot(e *engine, root *openRoot) {
	part := shardRoot{
		Rank: rank(root.at, true, false), Shown: root.at.shown(), Anchor: root.anchor, HasLayout: root.Layout != nil,
		TopLevel: root.census.TopLevel, Nested: root.census.Nested, Placed: s.placed[root], Severity: map[string]string{},
	}
	// A census in which each object has a twin gives every finding that the true one can.
	worst := root.census
	worst.Others = slices.Clone(root.census.Others)
	for _, object := range root.census.Others {
		other := shardObject{ID: object.ID, Location: object.Location, Valid: root.valid[object.Location]}
		if root.Layout != nil {
			other.Home, _ = root.Layout.Path(object.ID) // an id without a place has no twin there
		}
		part.Others = append(part.Others, other)
		worst.Others = append(worst.Others, ocfl.Resident{ID: object.ID})
	}
	possible := root.sheet()
	e.checks.census.run(&worst, &possible.Reporter)
	for _, fault := range possible.Faults {
		severity := e.policy.severity(fault.Rule.(*rules.Rule))
		part.Severity[fault.Rule.String()] = string(severity)
		if finding := possible.finding(fault, severity, map[string]int{}); e.policy.hides(&finding) {
			part.Hidden = append(part.Hidden, finding.Fingerprint)
		}
	}
	s.Roots = append(s.Roots, part)
}

func (s *shardState) sealed(mine shard) *report.Shard {
	state, _ := json.Marshal(s) // it holds nothing that JSON cannot
	return &report.Shard{Index: mine.index, Count: mine.count, State: state}
}
