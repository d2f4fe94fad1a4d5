package report

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// overviewFrom is the number of findings from which a table by rule helps the reader.
const overviewFrom = 10

// textWriter writes for a terminal. Each finding goes out at once, in one write.
type textWriter struct {
	folder
	out     io.Writer
	palette palette
	pending bytes.Buffer
	// block is the object whose findings were written last, and zero outside objects.
	block   subject
	started bool
	lost    lostObjects
}

func newText(w io.Writer, s settings) Writer {
	return &textWriter{folder: folder{settings: s}, out: w, palette: newPalette(s.Color)}
}

func (w *textWriter) Write(f rules.Finding) error {
	if f.Code == lostCode && !w.Verbose {
		w.lost.add(f)
		return nil
	}
	return cmp.Or(w.writeLost(), w.write(f, w.show))
}

func (w *textWriter) writeLost() error {
	for _, f := range w.lost.take() {
		if err := w.write(f, w.show); err != nil {
			return err
		}
	}
	return nil
}

// write passes a finding to show, unless it is folded or too mild for a quiet run.
func (w *textWriter) write(f rules.Finding, show func(rules.Finding)) error {
	if w.Quiet && !w.failsRun(f) {
		return nil
	}
	if w.startsSubject(f) {
		w.closeSubject()
	}
	for _, due := range w.filter(f) {
		show(due)
	}
	return w.flush()
}

func (w *textWriter) show(f rules.Finding) {
	e, block, indent := w.entry(f), subject{}, ""
	if inObject(f) {
		block, indent = subjectOf(f), "  "
	}
	if !w.started || block != w.block {
		w.paragraph()
		w.block = block
		if inObject(f) {
			w.println(w.palette.heading(e.object))
		}
	}
	w.pending.WriteString(e.text(indent, w.palette))
}

func (w *textWriter) closeSubject() {
	if more := w.endSubject(); more != "" {
		w.println("  " + w.palette.faint(more))
	}
}

func (w *textWriter) Finish(s Summary) error {
	if err := w.writeLost(); err != nil {
		return err
	}
	w.summarize(s)
	for _, caveat := range s.caveats() {
		w.println(w.palette.doubtful(caveat))
	}
	return w.flush()
}

func (w *textWriter) summarize(s Summary) {
	if w.Quiet && s.nothingToReport() && len(s.Repairs) == 0 {
		return
	}
	w.closeSubject()
	w.listNamed()
	w.overview()
	w.adviseOnLineEndings()
	w.listRepairs(s.Repairs)
	if copies := s.copiesTable(); copies != nil {
		w.paragraph()
		w.println(w.palette.heading("Copies"))
		w.println(copies.text(w.palette))
	}
	w.paragraph()
	for _, sentence := range s.context() {
		w.println(sentence)
	}
	_, tone := s.outcome()
	if headline := s.headline(); headline != "" {
		w.println(w.palette.tone(tone)(headline))
	}
	w.println(w.palette.tone(tone)(s.totals()) + " " + s.work())
}

func (w *textWriter) listNamed() {
	if len(w.named) == 0 {
		return
	}
	w.paragraph()
	w.println(w.palette.heading(namedHeading))
	for _, named := range w.named {
		w.println("  " + strings.TrimSpace(named.path+"  "+w.palette.strong(named.id)) + "  " +
			w.palette.bad(named.codes))
	}
	if w.unnamed > 0 {
		w.println("  " + w.palette.faint(ellipsis+" and "+number(w.unnamed)+" more"))
	}
}

func (w *textWriter) overview() {
	if w.folded == 0 && w.findings < overviewFrom {
		return
	}
	totals := w.sorted()
	rows := make([][3]string, len(totals))
	var widths [3]int
	for i, sum := range totals {
		rows[i] = [3]string{escape.Text(string(sum.severity) + " " + sum.code), number(sum.findings)}
		if sum.objects > 0 {
			rows[i][2] = " in " + count(sum.objects, "object")
		}
		for column, cell := range rows[i] {
			widths[column] = max(widths[column], len(cell))
		}
	}
	w.paragraph()
	w.println(w.palette.heading("Findings by rule"))
	for i, sum := range totals {
		label := w.palette.severity(sum.severity)(fmt.Sprintf("%-*s", widths[0], rows[i][0]))
		w.println(fmt.Sprintf("  %s  %*s%-*s  %s", label, widths[1], rows[i][1], widths[2], rows[i][2],
			w.rule(sum.code).Title))
	}
	if w.folded > 0 {
		w.println("  " + w.palette.faint(w.foldedNotice()))
	}
	w.println("  " + w.palette.faint(`"ocfl-lint explain CODE" says why a rule matters, and what to do.`))
}

func (w *textWriter) adviseOnLineEndings() {
	advice := w.lineEndingsAdvice()
	if advice == nil {
		return
	}
	w.paragraph()
	w.println(strings.Join(advice, "\n"))
	w.println("  " + w.palette.strong(gitAttributesLine))
}

// paragraph leaves a blank line, except at the top.
func (w *textWriter) paragraph() {
	if w.started {
		w.println("")
	}
	w.started = true
}

func (w *textWriter) println(line string) { w.pending.WriteString(line + "\n") }

func (w *textWriter) flush() error {
	_, err := w.pending.WriteTo(w.out)
	return err
}
