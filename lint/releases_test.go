package lint_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// The files of a release were written by that release, and are never made again.
const firstRelease = "testdata/releases/0.1/"

func TestBaselineOfTheFirstRelease(t *testing.T) {
	file, err := os.Open(firstRelease + "baseline.json")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	now := map[string]bool{}
	for _, f := range run(t, paths(firstRelease+"damaged.tar.gz")).findings {
		now[f.Fingerprint] = true
	}
	entries := 0
	if _, err := report.ReadJSON(file, func(f rules.Finding) error {
		if strings.Contains(f.Path, "e042-path-from-version") && f.Code != "E042" {
			return nil // that release reported the same fault also as a missing and as an unlisted file
		}
		if entries++; !now[f.Fingerprint] {
			t.Errorf("%s at %s has lost its fingerprint", f.Code, f.Path)
		}
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	r := run(t, lint.Options{Paths: []string{firstRelease + "damaged.tar.gz"}, Baseline: file.Name()})
	if entries == 0 || r.Suppressed < entries {
		t.Errorf("the baseline hides %d findings, and has %d", r.Suppressed, entries)
	}
}

func TestConfigOfTheFirstRelease(t *testing.T) {
	r := run(t, lint.Options{Config: firstRelease + "config.yaml"})
	for key, c := range map[string]struct {
		match func(rules.Finding) bool
		want  bool
	}{
		"paths":   {func(f rules.Finding) bool { return f.Code == "E092" }, true},
		"exclude": {func(f rules.Finding) bool { return strings.Contains(f.Path, "/e003-") }, false},
		"select":  {func(f rules.Finding) bool { return f.Code == "E001" }, false},
		"ignore": {
			func(f rules.Finding) bool { return strings.Contains(f.Path, "/e092-altered-file/") }, false,
		},
		"severity": {
			func(f rules.Finding) bool { return f.Code == "W004" && f.Severity == rules.Note }, true,
		},
		"per-version-properties": {func(f rules.Finding) bool { return f.Code == "OVP009" }, false},
		"property-schemas":       {func(f rules.Finding) bool { return f.Code == "OVP015" }, true},
	} {
		if slices.ContainsFunc(r.findings, c.match) != c.want {
			t.Errorf("%s no longer does what it did", key)
		}
	}
	if r := run(t, lint.Options{Config: firstRelease + "config.yaml", Select: []string{"W005"}}); !r.Failed {
		t.Error("fail-on no longer does what it did")
	}
}

// Since its two runs, the object "rewritten" has had its first version forged.
func TestLedgerOfTheFirstRelease(t *testing.T) {
	data, err := os.ReadFile(firstRelease + "ledger.db")
	copied := filepath.Join(t.TempDir(), "ledger.db")
	if err != nil || os.WriteFile(copied, data, 0o644) != nil {
		t.Fatal("cannot copy the ledger", err)
	}
	r := run(t, lint.Options{Paths: []string{firstRelease + "store.tar.gz"}, Ledger: copied, NoFixity: true})
	var got []string
	for _, f := range r.findings {
		got = append(got, f.Code+" "+f.Object)
	}
	slices.Sort(got)
	want := []string{"HIS001 urn:example:rewritten", "HIS003 urn:example:gone", "HIS005 urn:example:failed"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	db, err := ledger.Inspect(copied)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if status, err := audit.StatusOf(db, time.Now()); err != nil || len(status.Runs) != 3 {
		t.Errorf("the log of runs is not whole: %+v, %v", status, err)
	}
	withdrawn, err := audit.History(db, "urn:example:withdrawn", time.Now())
	hasReason := func(e audit.Event) bool { return strings.Contains(e.Detail, "by the depositor") }
	if err != nil || !slices.ContainsFunc(withdrawn[0].Events, hasReason) {
		t.Errorf("the decision is lost: %+v, %v", withdrawn, err)
	}
}
