package ruletest

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// recorder notes a failure in place of failing the test.
type recorder struct {
	testing.TB
	failed bool
}

func (r *recorder) Errorf(string, ...any) { r.failed = true }

func TestExpectPassesOnlyTheExactFindings(t *testing.T) {
	findings := []rules.Finding{
		{Code: "W005", Path: "inventory.json", Line: 2, Column: 9, Message: "no URI", Hint: "add a scheme"},
		{Code: "E092", Path: "v1/content/a", Message: "it has changed"},
	}
	for _, c := range []struct {
		name     string
		patterns []string
		passes   bool
	}{
		{"codes in any order", []string{"E092", "W005"}, true},
		{"whole lines", []string{"W005 inventory.json:2:9: no URI; hint: add a scheme", "E092 ...changed"}, true},
		{"an extra finding", []string{"E092"}, false},
		{"a missing finding", []string{"E092", "E092", "W005"}, false},
		{"a part of a code", []string{"E09", "W005"}, false},
		{"another line", []string{"E092", "W005 inventory.json:3"}, false},
		{"words out of order", []string{"E092", "W005 ...scheme...URI"}, false},
	} {
		r := &recorder{TB: t}
		if Expect(r, findings, c.patterns...); r.failed == c.passes {
			t.Errorf("%s: failed is %v", c.name, r.failed)
		}
	}
}

func TestRunChecksTheTreeInMemory(t *testing.T) {
	const file = "v1/content/a"
	Run(t, ocfltest.NewObject("urn:example:a", ocfltest.Change{"a": "one"}).Tree(), []Case{
		{Name: "altered", Edit: ocfltest.Put(file, "two"), Want: []string{"E092 v1/content/a: "}},
		{Name: "a link", Edit: ocfltest.Put(file, Symlink), Want: []string{"E090 v1/content/a: "}},
		{Name: "a pipe", Edit: ocfltest.Put(file, Pipe), Want: []string{"E089 v1/content/a: "}},
		{Name: "unreadable", Edit: ocfltest.Put(file, Unreadable), Want: []string{"RUN001 v1/content/a: "}},
		{Name: "an empty directory", Edit: ocfltest.Put("v1/content/d/", ""), Want: []string{"E024 v1/content/d: "}},
		{Name: "no earlier case changed the tree"},
	})
}
