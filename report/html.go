package report

import (
	"crypto/sha256"
	_ "embed" // for the page's files
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

const (
	pageFindings  = 200_000
	pageTextBytes = 96 << 20
	// staticFindings is how many the page shows where scripts are blocked, as in Jenkins.
	staticFindings = 200
)

var (
	//go:embed page/page.html
	pageMarkup string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/page.js
	pageScript string
)

// htmlWriter writes one page that needs no other file. The findings are embedded as data,
// and the page's script shows a few of them at a time.
type htmlWriter struct {
	settings
	tally
	out          io.Writer
	list, static shortlist
}

// page is what the template is given.
type page struct {
	Summary
	Outcome             string
	Tone                tone
	Target, Version     string
	When                string
	Totals, Work        string
	Caveats, Context    []string
	LineEndings         string
	GitAttributes       string
	Headline, Freshness string
	// Conditions lacks the headings of its table, since the page shows each row as a tile.
	Conditions, CopiesTable table
	Ages                    []ageBar
	Rules                   []ruleRow
	Static                  string
	Data                    pageData
	Policy                  string
	Style                   template.CSS
	Script                  template.JS
}

type ruleRow struct {
	rules.Rule
	Findings, Objects int
}

func newHTML(w io.Writer, s settings) Writer {
	list, static := shortlist{limit: pageFindings}, shortlist{limit: staticFindings}
	return &htmlWriter{settings: s, out: w, list: list, static: static}
}

func (w *htmlWriter) Write(f rules.Finding) error {
	sum := w.add(f)
	w.list.add(f, sum)
	w.static.add(f, sum)
	return nil
}

func (w *htmlWriter) Finish(s Summary) error {
	layout, err := template.New("page").Funcs(template.FuncMap{
		"number": number[int], "files": func(n int64) string { return count(n, "file") }, "size": size,
	}).Parse(pageMarkup)
	if err != nil {
		return err
	}
	return layout.Execute(w.out, w.page(s))
}

func (w *htmlWriter) page(s Summary) page {
	findings := w.list.within(pageTextBytes, textSize)
	p := page{
		Summary: s, Target: s.target(), Version: w.Version,
		Totals: s.totals(), Work: s.work(), Caveats: s.caveats(), Context: s.scope(),
		Headline: s.headline(), CopiesTable: s.copiesTable(),
		LineEndings: strings.Join(w.lineEndingsAdvice(), " "), GitAttributes: gitAttributesLine,
		Ages: ageBars(s.Ledger), Static: w.staticText(), Data: w.pageData(findings),
		// Even if a name got into the page as markup, it could not load or run anything.
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s",
			policyHash(pageStyle), policyHash(pageScript)),
		Style: template.CSS(pageStyle), Script: template.JS(pageScript),
	}
	p.Outcome, p.Tone = s.outcome()
	if s.Ledger != nil {
		p.Conditions, p.Freshness = s.conditionsTable()[1:], s.Ledger.freshness()
	}
	if !s.Started.IsZero() {
		p.When = s.Started.Format(time.DateOnly + " 15:04 MST")
	}
	if cut := sizeLimitNotice(findings, w.findings); cut != "" {
		p.Context = append(p.Context, cut)
	}
	for _, sum := range w.sorted() {
		row := ruleRow{w.rule(sum.code), sum.findings, sum.objects}
		row.Severity = sum.severity
		p.Rules = append(p.Rules, row)
	}
	return p
}

func (w *htmlWriter) staticText() string {
	var text strings.Builder
	for _, f := range w.static.within(pageTextBytes, textSize) {
		text.WriteString(w.entry(f).text("", plain))
	}
	return text.String()
}

func policyHash(source string) string {
	sum := sha256.Sum256([]byte(source))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
