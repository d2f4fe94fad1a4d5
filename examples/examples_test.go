// Package examples_test checks each example with the linter for its kind of file.
// The tests of cmd/ocfl-lint run the one for Slurm, and the tools module decodes the one for Kubernetes.
package examples_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// run fails the test unless the program succeeds, and returns its output.
func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	ocfltest.Need(t, program)
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func read(t *testing.T, file string) string {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestSlurmScripts(t *testing.T) {
	run(t, "shellcheck", "slurm/submit.sh", "slurm/shard.sbatch", "slurm/merge.sbatch")
}

func TestWorkflow(t *testing.T) {
	run(t, "actionlint", "github/nightly.yml")
}

func TestAlertsFire(t *testing.T) {
	run(t, "promtool", "check", "rules", "prometheus/alerts.yml")
	run(t, "promtool", "test", "rules", "testdata/alerts_test.yml")
}

func TestAlertsNameRealMetrics(t *testing.T) {
	var metrics strings.Builder
	w, err := report.NewWriter("prometheus", &metrics, report.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ledger := &report.Ledger{}
	if err := w.Finish(report.Summary{Ledger: ledger, Copies: []report.Copy{{Ledger: ledger}}}); err != nil {
		t.Fatal(err)
	}
	for _, name := range regexp.MustCompile(`ocfl_lint_\w+`).FindAllString(read(t, "prometheus/alerts.yml"), -1) {
		if !strings.Contains(metrics.String(), "\n"+name+"{") {
			t.Errorf("there is no metric %s", name)
		}
	}
}

func TestSystemdUnits(t *testing.T) {
	// systemd-analyze wants the program to exist.
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	service := strings.Replace(read(t, "systemd/ocfl-lint.service"), "/usr/local/bin/ocfl-lint", program, 1)
	dir := ocfltest.Tree{
		"ocfl-lint.service": service,
		"ocfl-lint.timer":   read(t, "systemd/ocfl-lint.timer"),
	}.TempDir(t)
	out := run(t, "systemd-analyze", "verify",
		filepath.Join(dir, "ocfl-lint.service"), filepath.Join(dir, "ocfl-lint.timer"))
	// An unknown key is only a warning to it.
	if strings.Contains(out, "ocfl-lint") {
		t.Error(out)
	}
}
