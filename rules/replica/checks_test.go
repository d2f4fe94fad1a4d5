package replica_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

const id = "urn:example:1"

// with returns a copy of an object that has one version for each letter. Equal letters are equal versions.
func with(versions string) *copies.State {
	record := &history.Record{ID: id}
	for i, letter := range []byte(versions) {
		record.Versions = append(record.Versions,
			history.Version{Name: fmt.Sprint("v", i+1), Algorithm: "sha512", State: history.Hash{letter}})
	}
	return &copies.State{History: record}
}

func missing() *copies.State { return &copies.State{Missing: true} }
func unknown() *copies.State { return &copies.State{Unknown: true} }
func damaged() *copies.State { return &copies.State{} }

func edited(s *copies.State, edit func(*copies.State)) *copies.State {
	edit(s)
	return s
}

// withFile gives a copy a file in the extension x, which was written on that day.
func withFile(s *copies.State, name string, content byte, day int) *copies.State {
	if s.Extensions == nil {
		s.Extensions = map[string]copies.File{}
	}
	written := time.Date(2024, 1, day, 0, 0, 0, 0, time.UTC)
	s.Extensions["extensions/x/"+name] = copies.File{Digest: [32]byte{content}, Modified: written}
	return s
}

type states = []*copies.State

// comparisonCase has copies that are named a, b and so on. The path of each finding starts with that name.
type comparisonCase struct {
	name   string
	copies states
	want   []string
}

func compare(t *testing.T, id string, cases []comparisonCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for i, state := range c.copies {
				state.Copy = string(rune('a' + i))
				state.Shown = state.Copy + "/o"
			}
			var findings []rules.Finding
			for _, state := range c.copies {
				for _, f := range ruletest.On(&copies.Comparison{This: state, All: c.copies, ID: id}) {
					f.Path = state.Copy + "/" + f.Path
					findings = append(findings, f)
				}
			}
			ruletest.Expect(t, findings, c.want...)
		})
	}
}

func TestMissingObject(t *testing.T) {
	compare(t, id, []comparisonCase{
		{"in all", states{with("pq"), with("pq")}, nil},
		{"not in the replica", states{with("p"), missing()}, []string{
			`REP001 b/.: the object "urn:example:1" is missing from b, but it is at a/o; ` +
				`hint: to plan the repair, run: ocfl-lint fix b --replica a --id urn:example:1`,
		}},
		{"the source has the most versions", states{missing(), with("p"), with("pq")}, []string{
			"REP001 a/...it is at c/o", "REP002 b/",
		}},
		{"a sound source comes before a damaged one", states{missing(), damaged(), with("p")}, []string{
			"REP001 a/...it is at c/o",
		}},
		{"a copy that cannot be listed", states{with("p"), unknown()}, nil},
		{
			"during a repair", states{edited(missing(), func(s *copies.State) { s.BeingRepaired = true }), with("p")},
			[]string{"REP001 a/...hint: fix restores whole versions only for an object that is named with --id " + id},
		},
	})
}

func TestVersions(t *testing.T) {
	compare(t, id, []comparisonCase{
		{"one behind", states{with("pq"), with("p")}, []string{
			"REP002 b/inventory.json: this copy of the object ends at v1, and lacks v2, which the one at a/o has",
		}},
		{"two behind", states{with("p"), with("pqr"), with("pq")}, []string{
			"REP002 a/...lacks v2 to v3, which the one at b/o", "REP002 c/...lacks v3, which the one at b/o",
		}},
		{"a damaged inventory is neither behind nor ahead", states{with("p"), damaged()}, nil},
		{"a tie goes against the later copy", states{with("pq"), with("px")}, []string{
			"REP003 b/inventory.json: this copy of the object and the one at a/o disagree on v2",
		}},
		{"the minority", states{with("px"), with("pq"), with("pq")}, []string{"REP003 a/...the one at b/o"}},
		{"three histories", states{with("p"), with("x"), with("y")}, []string{"REP003 b/", "REP003 c/"}},
		{"behind and different is one fault", states{with("pq"), with("x")}, []string{"REP003 b/...on v1"}},
		{"nobody is behind an outvoted copy", states{with("p"), with("p"), with("xy")}, []string{"REP003 c/"}},
		{"behind two that have parted", states{with("p"), with("pq"), with("px")}, []string{
			"REP002 a/...the one at b/o", "REP003 c/",
		}},
	})
}

func TestExtensionFiles(t *testing.T) {
	file := func(content byte, day int) *copies.State { return withFile(with("p"), "f", content, day) }
	unread := func(s *copies.State) { s.Uncomparable = []string{"extensions/x"} }
	compare(t, id, []comparisonCase{
		{"equal files of different days", states{file(1, 1), file(1, 2)}, nil},
		{"the older copy", states{file(1, 1), file(2, 2)}, []string{
			"REP004 a/extensions/x/f: extensions/x/f differs from b/o/extensions/x/f; hint: either copy may be",
		}},
		{"a tie goes against the later copy", states{file(1, 1), file(2, 1)}, []string{"REP004 b/"}},
		{"a missing file", states{with("p"), file(1, 1)}, []string{"REP004 a/...is missing from this copy"}},
		{"three files", states{withFile(withFile(file(1, 1), "g", 1, 1), "h", 1, 1), with("p")}, []string{
			"REP004 b/...hint: extensions/x/g and 1 more files differ too",
		}},
		{"an extra file in the older copy", states{withFile(file(1, 1), "e", 1, 1), file(2, 2)}, []string{
			"REP004 a/extensions/x/e: ...is in this copy, but it is not at b/o",
		}},
		{"a recent copy of the old file is not newer", states{file(1, 1), file(2, 2), file(1, 3)}, []string{
			"REP004 a/...differs from b/o", "REP004 c/...differs from b/o",
		}},
		{"a damaged extension is not compared", states{edited(file(1, 1), unread), file(2, 2)}, nil},
		{"it hides no difference of the others", states{edited(with("p"), unread), file(1, 1), file(2, 2)}, []string{
			"REP004 b/...differs from c/o",
		}},
		{"files follow the versions", states{withFile(with("pq"), "f", 2, 2), file(1, 1)}, []string{"REP002 b/"}},
	})
	compare(t, "", []comparisonCase{
		{"a root's registry", states{withFile(damaged(), "f", 1, 1), {}, unknown()}, []string{"REP004 b/"}},
	})
}
