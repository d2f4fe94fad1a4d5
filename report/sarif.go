package report

import (
	"cmp"
	"io"
	"os"
	"strings"

	"github.com/owenrumney/go-sarif/v2/sarif"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// GitHub keeps 5,000 results of a run, and refuses a file that gzips to over 10 MB.
const (
	sarifResults     = 5000
	sarifTextBytes   = 8 << 20
	sarifDescription = 1024
)

// sarifMessage doubles braces, which mark placeholders, and breaks what would be a link.
var sarifMessage = strings.NewReplacer("{", "{{", "}", "}}", "](", `]\x28`)

type sarifWriter struct {
	settings
	tally
	out      io.Writer
	list     shortlist
	checkout checkout
	// lines holds the lines that already have a result of a rule.
	lines map[ruleLine]bool
}

type ruleLine struct {
	code, path string
	line       int
}

func newSARIF(w io.Writer, s settings) Writer {
	return &sarifWriter{
		settings: s, out: w, list: shortlist{limit: sarifResults}, checkout: findCheckout(), lines: map[ruleLine]bool{},
	}
}

func (w *sarifWriter) Write(f rules.Finding) error {
	w.list.add(f, w.add(f))
	return nil
}

func (w *sarifWriter) Finish(s Summary) error {
	run := sarif.NewRunWithInformationURI(toolName, toolURL).WithColumnKind("unicodeCodePoints")
	if w.Version != "" {
		run.Tool.Driver.WithVersion(w.Version)
	}
	if w.Category != "" {
		// For GitHub, the category is what comes before the last slash.
		run.WithAutomationDetails(sarif.NewRunAutomationDetails().WithID(strings.TrimSuffix(w.Category, "/") + "/"))
	}
	for _, sum := range w.sorted() {
		describe(run.AddRule(sum.code), w.rule(sum.code))
	}
	findings := w.list.within(sarifTextBytes, textSize)
	for _, f := range findings {
		run.AddResult(w.result(f))
	}
	run.AddInvocations(invocation(s, sizeLimitNotice(findings, w.findings)))

	log, err := sarif.New(sarif.Version210)
	if err != nil {
		return err
	}
	log.AddRun(run)
	var text strings.Builder
	if err := log.PrettyWrite(&text); err != nil {
		return err
	}
	_, err = io.WriteString(w.out, escape.JSON(text.String())+"\n")
	return err
}

// describe fills in a rule. GitHub treats an empty text as missing.
func describe(descriptor *sarif.ReportingDescriptor, rule rules.Rule) {
	explanation := cmp.Or(rule.Explanation, rule.Title)
	text, markdown := explanation, markdownText(explanation)
	if rule.Remedy != "" {
		text += "\n\nWhat to do: " + rule.Remedy
		markdown += "\n\n**What to do:** " + markdownText(rule.Remedy)
	}
	if source := rule.Citation; source.URL != "" {
		descriptor.WithHelpURI(source.URL)
		text += "\n\nSee " + source.Text + ": " + source.URL
		markdown += "\n\nSee " + markdownLink(source.Text, source.URL) + "."
	}
	description := clip(sarifMessage.Replace(explanation), sarifDescription)
	level := string(cmp.Or(rule.Severity, rules.Error))
	descriptor.
		WithDescription(sarifMessage.Replace(rule.Title)).
		WithFullDescription(sarif.NewMultiformatMessageString(description)).
		WithHelp(sarif.NewMultiformatMessageString(sarifMessage.Replace(text)).WithMarkdown(markdown)).
		WithDefaultConfiguration(sarif.NewReportingConfiguration().WithLevel(level)).
		WithProperties(sarif.Properties{"tags": []string{"ocfl", rule.Family()}})
}

func (w *sarifWriter) result(f rules.Finding) *sarif.Result {
	e, p := w.entry(f), fileLocationOf(f)
	message := e.message
	if p.path != f.Path {
		message += "\npath: " + e.place
	}
	region := sarif.NewRegion().WithStartLine(p.line)
	if p.column > 0 {
		region.WithStartColumn(p.column)
	}
	if p.endColumn > 0 {
		region.WithEndColumn(p.endColumn)
	}
	file := sarif.NewSimpleArtifactLocation(w.checkout.uri(p.path))
	location := sarif.NewPhysicalLocation().WithArtifactLocation(file).WithRegion(region)
	return sarif.NewRuleResult(f.Code).
		WithLevel(string(f.Severity)).
		WithMessage(sarif.NewTextMessage(sarifMessage.Replace(message + e.details()))).
		WithLocations([]*sarif.Location{sarif.NewLocationWithPhysicalLocation(location)}).
		WithPartialFingerPrints(w.fingerprints(f, p))
}

// fingerprints returns a result's identity. GitHub reads only primaryLocationLineHash. Its upload action computes that
// from the text at the result's line, and logs a warning for each value of ours. So we give one only where the action
// has no file to read, or where it would give different faults one identity: on a line that has a result of the same
// rule, and on line 1, which stands for a whole file or object, or holds all of a JSON file.
func (w *sarifWriter) fingerprints(f rules.Finding, p fileLocation) map[string]any {
	fingerprints := map[string]any{"ocflLint/v1": f.Fingerprint}
	line := ruleLine{f.Code, p.path, p.line}
	if _, inside := w.checkout.locate(p.path); p.line == 1 || w.lines[line] || !inside || !isFile(p.path) {
		fingerprints["primaryLocationLineHash"] = f.Fingerprint + ":1"
	}
	w.lines[line] = true
	return fingerprints
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// invocation marks an incomplete run as unsuccessful. GitHub then closes no alert.
// Otherwise it would close the alerts of an unread object as fixed.
func invocation(s Summary, cut string) *sarif.Invocation {
	invocation := sarif.NewInvocation().WithExecutionSuccess(!s.unfinished())
	notify := func(level rules.Severity, text string) {
		if text != "" {
			invocation.ToolExecutionNotifications = append(invocation.ToolExecutionNotifications,
				sarif.NewNotification().WithLevel(string(level)).WithTextMessage(sarifMessage.Replace(text)))
		}
	}
	notify(rules.Error, s.whyIncomplete())
	if s.NoFixity {
		notify(rules.Warning, noFixityCaveat)
	}
	notify(rules.Warning, s.historyCaveat())
	notify(rules.Warning, cut)
	for _, sentence := range s.context() {
		notify(rules.Note, sentence)
	}
	s.Elapsed = 0 // Equal runs give equal files.
	notify(rules.Note, s.totals()+" "+s.work())
	return invocation
}
