package history_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

// record has a version for each letter, which stands for its content.
func record(contents string) *history.Record {
	r := &history.Record{ID: "urn:a"}
	for i, content := range []byte(contents) {
		r.Versions = append(r.Versions, history.Version{Name: fmt.Sprint("v", i+1), State: history.Hash{content}})
	}
	return r
}

func TestComparisonWithTheLedger(t *testing.T) {
	t.Parallel()
	verified := time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)
	for name, tt := range map[string]struct {
		subject history.Comparison
		want    []string
	}{
		"new version":  {history.Comparison{Known: record("a"), Observed: record("ab")}, nil},
		"no inventory": {history.Comparison{Known: record("a")}, nil},
		"rewritten and rolled back": {
			history.Comparison{Known: record("abc"), Observed: record("x")},
			[]string{
				"HIS001 inventory.json: ...the ledger knows in v1 (the content of its files); hint: restore it",
				"HIS002 inventory.json: the head went back to v1, but the ledger knows v3",
			},
		},
		"gone": {
			history.Comparison{Gone: true, Verified: verified}, []string{"HIS003 ...verified it on 2026-03-01"},
		},
		"old": {
			history.Comparison{Overdue: true, Verified: verified}, []string{"HIS004 ...verified on 2026-03-01"},
		},
		"never verified": {history.Comparison{Overdue: true}, []string{"HIS004 ...never been verified"}},
		"future":         {history.Comparison{Overdue: true, InFuture: true}, []string{"HIS004 ...in the future"}},
		"failed and unread": {
			history.Comparison{
				Failed: history.OpenFaults{Codes: []string{"E092"}, Paths: []string{"a", "b", "c", "d", "e", "f", "g"}},
				Unread: history.OpenFaults{Codes: []string{"RUN001"}, Paths: []string{"h"}, Message: "h is locked"},
			},
			[]string{
				"HIS005 ...failed with E092 in a, b, c, d, e and 2 more when",
				"RUN008 ...(RUN001 in h)...hint: h is locked; ...--recheck",
			},
		},
		"new ledger": {history.Comparison{NewLedger: true}, []string{"RUN009 ...--require-ledger"}},
		"new copy": {
			history.Comparison{NewCopy: "/new", FormerCopy: "/old"}, []string{"RUN009 ...at /old, and /new is another"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			tt.subject.Source, tt.subject.Remedy = "the ledger", "restore it"
			ruletest.Expect(t, ruletest.On(&tt.subject), tt.want...)
		})
	}
}
