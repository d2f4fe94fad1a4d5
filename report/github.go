package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

const (
	// longestAnnotation is where GitHub cuts a message.
	longestAnnotation = 4096
	// keptAnnotations is how many of each kind the runner shows on the run's page.
	keptAnnotations = 10
	// closingAnnotations is the most that Finish writes. So many notices are kept free for them.
	closingAnnotations = 3
)

var (
	commandMessage  = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	commandProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	commandNames    = [len(severities)]string{"error", "warning", "notice"}
)

// githubWriter is the text format, with a workflow command for each finding.
type githubWriter struct {
	textWriter
	checkout checkout
	// written counts the commands of each kind, in the order of commandNames.
	written [len(severities)]int
}

func newGitHub(w io.Writer, s settings) Writer {
	text := textWriter{folder: folder{settings: s}, out: w, palette: plain}
	return &githubWriter{textWriter: text, checkout: findCheckout()}
}

func (w *githubWriter) Write(f rules.Finding) error { return w.write(f, w.annotate) }

func (w *githubWriter) annotate(f rules.Finding) {
	e := w.entry(f)
	if f.Severity == rules.Note && w.written[severityIndex(rules.Note)] >= keptAnnotations-closingAnnotations {
		w.pending.WriteString(e.text("", plain))
		return
	}
	// Past the tenth annotation, the log shows only the message, so that says everything.
	message := fmt.Sprintf("%s: %s: %s", e.place, e.code, e.message) + e.details()
	w.command(f.Severity, w.position(fileLocationOf(f)), e.code+": "+w.rule(f.Code).Title, message)
}

func (w *githubWriter) position(p fileLocation) string {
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
	w.written[severityIndex(severity)]++
	w.println(fmt.Sprintf("::%s %stitle=%s::%s", commandNames[severityIndex(severity)], position,
		commandProperty.Replace(title), commandMessage.Replace(clip(message, longestAnnotation))))
}

func (w *githubWriter) Finish(s Summary) error {
	w.summarize(s)
	w.annotateRun(rules.Error, s.whyIncomplete())
	w.annotateRun(rules.Warning, s.historyCaveat())
	if s.NoFixity {
		w.annotateRun(rules.Note, noFixityCaveat)
	}
	return w.flush()
}

// annotateRun writes an annotation on the run as a whole, unless message is empty. It must show on the run's page,
// so it takes a milder kind if the findings have used up its own.
func (w *githubWriter) annotateRun(severity rules.Severity, message string) {
	kind := severityIndex(severity)
	for w.written[kind] >= keptAnnotations && kind+1 < len(severities) {
		kind++
	}
	if message != "" {
		w.command(severities[kind], "", toolName, message)
	}
}
