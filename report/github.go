package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// longestAnnotation is where GitHub cuts a message.
const longestAnnotation = 4096

var (
	commandMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	commandProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	commandNames    = [len(severities)]string{"error", "warning", "notice"}
)

// githubWriter is the text format, with a workflow command for each finding.
type githubWriter struct {
	textWriter
	checkout checkout
}

func newGitHub(w io.Writer, s settings) Writer {
	return &githubWriter{textWriter{folder: folder{settings: s}, out: w, palette: plain}, findCheckout()}
}

func (w *githubWriter) Write(f rules.Finding) error { return w.write(f, w.annotate) }

func (w *githubWriter) annotate(f rules.Finding) {
	e := w.entry(f)
	// Past the tenth annotation, the log shows only the message, so that says everything.
	message := fmt.Sprintf("%s: %s: %s", e.place, e.code, e.message) + e.details()
	w.command(f.Severity, w.position(pinOf(f)), e.code+": "+w.rule(f.Code).Title, message)
}

func (w *githubWriter) position(p pin) string {
	file, inside := w.checkout.locate(p.path)
	if !inside || file != escape.Text(file) {
		return ""
	}
	position := fmt.Sprintf("file=%s,line=%d,", commandProperty.Replace(file), p.line)
	if p.column > 0 {
		position += fmt.Sprintf("col=%d,", p.column)
	}
	if p.endColumn > 0 {
		position += fmt.Sprintf("endColumn=%d,", p.endColumn)
	}
	return position
}

func (w *githubWriter) command(severity rules.Severity, position, title, message string) {
	w.started = true
	w.println(fmt.Sprintf("::%s %stitle=%s::%s", commandNames[mildness(severity)], position,
		commandProperty.Replace(title), commandMessage.Replace(clip(message, longestAnnotation))))
}

func (w *githubWriter) Finish(s Summary) error {
	w.summarize(s)
	// As annotations, these show on the run's page, where nobody need open the log.
	if s.NoFixity {
		w.command(rules.Note, "", toolName, noFixityCaveat)
	}
	if s.unfinished() {
		w.command(rules.Error, "", toolName, s.shortfall())
	}
	return w.flush()
}
