package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

const (
	toolName = "ocfl-lint"
	toolURL  = "https://github.com/ocfl-lint/ocfl-lint"
)

// Options says how to write a report. The zero value is usable.
type Options struct {
	// Version is the version of ocfl-lint.
	Version string
	// Rules gives the titles, explanations and remedies of the findings' codes.
	Rules []rules.Rule
	// FailOn is the least severity that fails the run, or "never". Empty means error.
	FailOn rules.Severity
	// Color turns on colour in the text format.
	Color bool
	// Verbose turns off folding and the shortening of digests and long text.
	Verbose bool
	// Quiet limits the text and github formats to the findings that fail the run or
	// leave it incomplete, and silences them on a clean run.
	Quiet bool
	// Category is the SARIF category. Code scanning keeps the alerts of each category separate.
	Category string
}

// Writer writes one report. Give it each finding in turn, those of one object
// together, and then call Finish once. It is not safe for concurrent use.
type Writer interface {
	// Write adds a finding. Some formats write it at once, others only in Finish.
	Write(rules.Finding) error
	// Finish ends the report. It does not close the underlying writer.
	Finish(Summary) error
}

var formats = []struct {
	name string
	open func(io.Writer, settings) Writer
}{
	{"text", newText},
	{"json", newJSON},
	{"sarif", newSARIF},
	{"github", newGitHub},
	{"markdown", newMarkdown},
	{"junit", newJUnit},
	{"html", newHTML},
	{"prometheus", newPrometheus},
}

// Formats lists the names that NewWriter accepts.
func Formats() []string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = format.name
	}
	return names
}

// NewWriter returns a writer of the named format. It writes nothing yet.
func NewWriter(format string, w io.Writer, options Options) (Writer, error) {
	for _, known := range formats {
		if known.name == format {
			return known.open(w, newSettings(options)), nil
		}
	}
	return nil, fmt.Errorf("unknown format %q: the formats are %s", format, strings.Join(Formats(), ", "))
}

// settings is Options with its defaults, and an index of its rules.
type settings struct {
	Options
	byCode map[string]rules.Rule
}

func newSettings(options Options) settings {
	if options.FailOn == "" {
		options.FailOn = rules.Error
	}
	byCode := make(map[string]rules.Rule, len(options.Rules))
	for _, rule := range options.Rules {
		byCode[rule.Code] = rule
	}
	return settings{options, byCode}
}

// rule describes a code. A merged report can hold codes of a later release.
func (s settings) rule(code string) rules.Rule {
	if rule, known := s.byCode[code]; known {
		return rule
	}
	return rules.Rule{Code: code, Title: "Rule " + escape.Text(code)}
}

// failsRun reports whether a finding fails the run or leaves it incomplete.
func (s settings) failsRun(f rules.Finding) bool {
	return f.Severity.Reaches(s.FailOn) || f.Unchecked()
}

// serious reports whether a finding is an error, or counts as one in this run.
func (s settings) serious(f rules.Finding) bool {
	return f.Severity == rules.Error || s.failsRun(f)
}
