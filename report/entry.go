package report

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// The most bytes that are shown of a path or an id, and of a message or a hint.
const (
	longestName     = 1024
	longestSentence = 1024
)

// entry is a finding prepared for human readers: its text is escaped and shortened.
type entry struct {
	code     string
	severity rules.Severity
	// place is path:line:column, as editors and terminals understand it.
	place string
	// objectPath is empty outside objects.
	objectPath string
	// object is the object's id or else its path, and empty outside objects.
	object        string
	message, hint string
	line          int
	excerpt       excerpt
}

func (s settings) entry(f rules.Finding) entry {
	e := entry{
		code:       escape.Text(f.Code),
		severity:   rules.Severity(escape.Text(string(f.Severity))),
		place:      s.name(f.Path),
		object:     s.name(cmp.Or(f.Object, f.ObjectPath)),
		objectPath: s.name(f.ObjectPath),
		line:       f.Line,
		excerpt:    newExcerpt(f.Excerpt, s.Verbose),
	}
	if f.Line > 0 {
		e.place += ":" + strconv.Itoa(f.Line)
		if f.Column > 0 {
			e.place += ":" + strconv.Itoa(f.Column)
		}
	}
	if s.Verbose {
		e.message, e.hint = escape.Text(f.Message), escape.Text(f.Hint)
		return e
	}
	digits := distinguishingDigits(f.Message, f.Hint)
	e.message = clip(escape.Text(shortenDigests(f.Message, digits)), longestSentence)
	e.hint = clip(escape.Text(shortenDigests(f.Hint, digits)), longestSentence)
	return e
}

// name escapes and shortens a path or an id.
func (s settings) name(name string) string {
	if s.Verbose {
		return escape.Text(name)
	}
	return clip(escape.Text(name), longestName)
}

// text lays an entry out for a terminal, each line after indent.
func (e entry) text(indent string, p palette) string {
	var out strings.Builder
	severity := p.severity(e.severity)
	place := e.place
	if within, found := strings.CutPrefix(place, e.objectPath+"/"); found && e.objectPath != "" {
		place = p.faint(e.objectPath+"/") + within // With a hashed layout, this part is long and says little.
	}
	fmt.Fprintf(&out, "%s%s: %s: %s\n", indent, place, severity(string(e.severity)+" "+e.code), p.strong(e.message))
	indent += "   "
	if source := e.excerpt.text(); source != "" {
		number := strconv.Itoa(e.line)
		fmt.Fprintf(&out, "%s%s %s\n", indent, p.faint(number+" |"), source)
		margin := strings.Repeat(" ", len(number))
		fmt.Fprintf(&out, "%s%s %s\n", indent, p.faint(margin+" |"), severity(e.excerpt.carets()))
	}
	if e.hint != "" {
		fmt.Fprintf(&out, "%s%s %s\n", indent, p.hint("hint:"), e.hint)
	}
	return out.String()
}

// details gives the lines that follow the message where findings are not grouped by object.
func (e entry) details() string {
	var details string
	if e.hint != "" {
		details += "\nhint: " + e.hint
	}
	if e.object != "" {
		details += "\nobject: " + e.object
	}
	return details
}

// faultCount is the number of faults in a finding. It is more than 1 if the finding counts omitted ones.
func faultCount(f rules.Finding) int { return max(f.Omitted, 1) }

// subject is what a finding is grouped under: its object, or else its own file.
type subject struct{ path, id string }

func subjectOf(f rules.Finding) subject {
	if f.ObjectPath != "" {
		return subject{path: f.ObjectPath}
	}
	// An object that is gone has only its id.
	if f.Object != "" {
		return subject{id: f.Object}
	}
	return subject{path: f.Path}
}

func inObject(f rules.Finding) bool { return f.ObjectPath != "" || f.Object != "" }
