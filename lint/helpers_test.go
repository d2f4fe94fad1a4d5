package lint_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// result is all that a run gave.
type result struct {
	findings []rules.Finding
	report.Summary
}

// run fails the test if the run cannot start.
func run(tb testing.TB, options lint.Options) result {
	tb.Helper()
	r, err := tryRun(tb, options)
	if err != nil {
		tb.Fatal(err)
	}
	return r
}

func tryRun(tb testing.TB, options lint.Options) (r result, err error) {
	tb.Helper()
	r.Summary, err = lint.Run(tb.Context(), options, func(f rules.Finding) error {
		r.findings = append(r.findings, f)
		return nil
	})
	return r, err
}

func paths(names ...string) lint.Options { return lint.Options{Paths: names} }

// codes returns the code of each finding, sorted and joined by spaces.
func (r result) codes() string {
	var codes []string
	for _, f := range r.findings {
		codes = append(codes, f.Code)
	}
	slices.Sort(codes)
	return strings.Join(codes, " ")
}

// expect fails the test unless the findings have exactly these codes, as codes returns them.
func (r result) expect(tb testing.TB, codes string) result {
	tb.Helper()
	if got := r.codes(); got != codes {
		tb.Errorf("got the codes %q, want %q:\n%s", got, codes, r)
	}
	return r
}

// String lists the findings as the fixtures' expectations do.
func (r result) String() string {
	var text strings.Builder
	for _, f := range r.findings {
		text.WriteString(f.Path)
		if f.Line > 0 {
			fmt.Fprintf(&text, ":%d:%d", f.Line, f.Column)
		}
		fmt.Fprintf(&text, ": %s %s: %s\n", f.Severity, f.Code, f.Message)
		if f.Hint != "" {
			fmt.Fprintf(&text, "  hint: %s\n", f.Hint)
		}
	}
	return text.String()
}

func (r result) expectText(tb testing.TB, texts ...string) {
	tb.Helper()
	for _, text := range texts {
		if !strings.Contains(r.String(), text) {
			tb.Errorf("nothing says %q:\n%s", text, r)
		}
	}
}

func (r result) expectObjects(tb testing.TB, count int) result {
	tb.Helper()
	if r.Objects != count {
		tb.Errorf("checked %d objects, want %d", r.Objects, count)
	}
	return r
}

func succeeds(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
