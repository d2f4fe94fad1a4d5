package report

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// GitHub drops a step summary of over 1 MiB. These leave room for the rules' table.
const (
	markdownFindings     = 2000
	markdownFindingBytes = 512 << 10
	markdownNamedBytes   = 192 << 10
	markdownContextBytes = 8 << 10
)

var markdownIcons = map[tone]string{good: "✅", doubtful: "⚠️", bad: "❌"}

// markdownWriter writes a step summary: the outcome first, then the rules, then the findings.
type markdownWriter struct {
	folder
	out  io.Writer
	list shortlist
	page bytes.Buffer
}

func newMarkdown(w io.Writer, s settings) Writer {
	return &markdownWriter{folder: folder{settings: s}, out: w, list: shortlist{limit: markdownFindings}}
}

func (w *markdownWriter) Write(f rules.Finding) error {
	if w.startsSubject(f) {
		w.endSubject()
	}
	for _, due := range w.filter(f) {
		w.list.add(due, w.totals[kindOf(due)])
	}
	return nil
}

func (w *markdownWriter) Finish(s Summary) error {
	w.endSubject()
	w.head(s)
	w.overview()
	cost := func(f rules.Finding) int { return len(w.heading(f)) + len(w.item(f)) }
	findings := w.list.within(markdownFindingBytes, cost)
	w.listFindings(findings)
	w.listNamed()
	if w.folded > 0 {
		w.printf("\n%s\n", markdownText(w.foldedNotice()))
	}
	if cut := sizeLimitNotice(findings, w.findings-w.folded); cut != "" {
		w.printf("\n%s\n", cut)
	}
	if advice := w.lineEndingsAdvice(); advice != nil {
		w.printf("\n### Line endings\n\n%s\n\n```\n%s\n```\n", strings.Join(advice, " "), gitAttributesLine)
	}
	_, err := w.page.WriteTo(w.out)
	return err
}

func (w *markdownWriter) head(s Summary) {
	outcome, tone := s.outcome()
	w.printf("## %s %s: %s\n\n", markdownIcons[tone], toolName, outcome)
	if headline := s.headline(); headline != "" {
		w.printf("**%s**\n\n", headline)
	}
	if len(s.Paths) > 0 {
		w.printf("Checked %s. ", markdownName(s.target()))
	}
	w.printf("**%s** %s\n", s.totals(), s.work())
	for _, caveat := range s.caveats() {
		w.printf("\n> **%s**\n", markdownText(caveat))
	}
	if context := s.scope(); context != nil {
		w.printf("\nNote: %s\n", markdownText(clip(strings.Join(context, " "), markdownContextBytes)))
	}
	if s.Ledger != nil {
		w.printf("\n%s\n%s\n", s.conditionsTable().markdown(), s.Ledger.freshness())
	}
	if copies := s.copiesTable(); copies != nil {
		w.printf("\n%s", copies.markdown())
	}
}

func (w *markdownWriter) overview() {
	if w.findings == 0 {
		return
	}
	w.printf("\n| Rule | Severity | Findings | Objects | Fault and remedy |\n| --- | --- | ---: | ---: | --- |\n")
	for _, sum := range w.sorted() {
		rule := w.rule(sum.code)
		code := markdownText(escape.Text(sum.code))
		if rule.Citation.URL != "" {
			code = markdownLink(sum.code, rule.Citation.URL)
		}
		w.printf("| %s | %s | %s | %s | **%s.** %s |\n", code, markdownText(escape.Text(string(sum.severity))),
			number(sum.findings), number(sum.objects), markdownText(rule.Title), markdownText(oneLine(rule.Remedy)))
	}
}

func oneLine(s string) string { return strings.Join(strings.Fields(s), " ") }

func (w *markdownWriter) listFindings(findings []rules.Finding) {
	previous := ""
	for _, f := range findings {
		if heading := w.heading(f); heading != previous {
			w.page.WriteString(heading)
			previous = heading
		}
		w.page.WriteString(w.item(f))
	}
}

func (w *markdownWriter) heading(f rules.Finding) string {
	if !inObject(f) {
		return "\n### Outside objects\n\n"
	}
	return "\n### " + markdownName(w.entry(f).object) + "\n\n"
}

func (w *markdownWriter) item(f rules.Finding) string {
	e := w.entry(f)
	item := fmt.Sprintf("- **%s** %s: %s\n", markdownText(string(e.severity)+" "+e.code), markdownName(e.place),
		markdownText(e.message))
	if e.hint != "" {
		item += "  - Hint: " + markdownText(e.hint) + "\n"
	}
	return item
}

func (w *markdownWriter) listNamed() {
	if len(w.named) == 0 {
		return
	}
	w.printf("\n### %s\n\n| Path | Id | Codes |\n| --- | --- | --- |\n", namedHeading)
	unnamed, full := w.unnamed, w.page.Len()+markdownNamedBytes
	for i, named := range w.named {
		row := fmt.Sprintf("| %s | %s | %s |\n", markdownName(named.path), markdownName(named.id),
			markdownText(named.codes))
		if w.page.Len()+len(row) > full {
			unnamed += len(w.named) - i
			break
		}
		w.page.WriteString(row)
	}
	if unnamed > 0 {
		w.printf("| %s and %s more | | |\n", ellipsis, number(unnamed))
	}
}

func (w *markdownWriter) printf(format string, args ...any) { fmt.Fprintf(&w.page, format, args...) }
