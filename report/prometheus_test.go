package report_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/report"
)

func TestPromtoolAcceptsTheMetrics(t *testing.T) {
	promtool := ocfltest.Need(t, "promtool")
	awkward := sampleSummary
	awkward.Paths = []string{"a\"} 1\nforged 1", `C:\store\`, "caf\xe9"}
	for _, summary := range []report.Summary{{}, awkward} {
		check := exec.CommandContext(t.Context(), promtool, "check", "metrics")
		check.Stdin = strings.NewReader(render(t, "prometheus", sampleOptions, sampleFindings, summary))
		if out, err := check.CombinedOutput(); err != nil {
			t.Errorf("%v: %s", err, out)
		}
	}
}

func TestLongPathListsKeepTheirOwnSeries(t *testing.T) {
	metrics := func(last string) string {
		summary := sampleSummary
		summary.Paths = []string{strings.Repeat("x", 5000), last}
		return render(t, "prometheus", sampleOptions, nil, summary)
	}
	if a := metrics("a"); a == metrics("b") || strings.Contains(a, strings.Repeat("x", 2000)) {
		t.Error("want labels that are cut, and still differ")
	}
}
