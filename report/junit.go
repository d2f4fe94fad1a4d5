package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// GitLab refuses a file of 30 MB.
const (
	junitCases = 10_000
	junitBytes = 24 << 20
)

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
	Seconds  string `xml:"time,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suite junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	File    string        `xml:"file,attr,omitempty"`
	Failure *junitOutcome `xml:"failure"`
	Error   *junitOutcome `xml:"error"`
	Skipped *junitOutcome `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

// junitOutcome fills both fields, since GitLab shows the text and Jenkins the message.
type junitOutcome struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// junitWriter gives each finding a test case, and adds cases for the run itself.
type junitWriter struct {
	settings
	tally
	out  io.Writer
	list shortlist
}

func newJUnit(w io.Writer, s settings) Writer {
	return &junitWriter{settings: s, out: w, list: shortlist{limit: junitCases}}
}

func (w *junitWriter) Write(f rules.Finding) error {
	w.list.add(f, w.add(f))
	return nil
}

func (w *junitWriter) Finish(s Summary) error {
	findings := w.list.within(junitBytes, func(f rules.Finding) int {
		text, _ := xml.Marshal(w.testCase(f)) // An error here occurs again below, and is returned there.
		return len(text)
	})
	cases := runCases(s, sizeLimitNotice(findings, w.findings))
	// GitLab drops a case whose name it has seen.
	seen := map[string]int{}
	for _, f := range findings {
		c := w.testCase(f)
		if seen[c.Name]++; seen[c.Name] > 1 {
			c.Name = fmt.Sprintf("%s (%d)", c.Name, seen[c.Name])
		}
		cases = append(cases, c)
	}
	counts := countCases(cases)
	counts.Seconds = fmt.Sprintf("%.3f", s.Elapsed.Seconds())
	text, err := xml.MarshalIndent(junitReport{junitCounts: counts, Suite: junitSuite{counts, cases}}, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w.out, "%s%s\n", xml.Header, text)
	return err
}

func (w *junitWriter) testCase(f rules.Finding) junitCase {
	e := w.entry(f)
	c := junitCase{Class: toolName + "." + e.code, Name: e.code + " " + e.place, File: w.name(fileLocationOf(f).path)}
	text := e.text("", plain)
	if e.object != "" {
		text = e.object + "\n" + text
	}
	switch outcome := (&junitOutcome{e.message, text}); {
	case f.Unchecked():
		c.Error = outcome
	case w.serious(f):
		c.Failure = outcome
	default:
		c.Output = text
	}
	return c
}

// runCases are always there, since Jenkins fails a build whose report has no case.
func runCases(s Summary, cut string) []junitCase {
	lines := slices.Concat([]string{s.totals() + " " + s.work()}, s.context(), []string{cut})
	run := junitCase{Class: toolName + ".run", Name: "everything was checked"}
	run.Output = strings.TrimSpace(strings.Join(lines, "\n"))
	if s.unfinished() {
		run.Error = &junitOutcome{s.whyIncomplete(), s.whyIncomplete()}
	}
	content := junitCase{Class: run.Class, Name: "content was read"}
	if s.NoFixity {
		content.Skipped = &junitOutcome{noFixityCaveat, noFixityCaveat}
	} else if s.FilesVerified == 0 {
		content.Skipped = &junitOutcome{s.work(), s.work()}
	}
	cases := []junitCase{run, content}
	if caveat := s.historyCaveat(); caveat != "" {
		history := junitCase{Class: run.Class, Name: "history was compared", Skipped: &junitOutcome{caveat, caveat}}
		cases = append(cases, history)
	}
	return cases
}

func countCases(cases []junitCase) junitCounts {
	counts := junitCounts{Name: toolName, Tests: len(cases)}
	for _, c := range cases {
		switch {
		case c.Failure != nil:
			counts.Failures++
		case c.Error != nil:
			counts.Errors++
		case c.Skipped != nil:
			counts.Skipped++
		}
	}
	return counts
}
