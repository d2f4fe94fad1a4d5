package report

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// The most bytes of a source line that are shown, beside the token and of it.
const (
	excerptContext = 48
	excerptToken   = 72
)

// excerpt is an escaped source line, split around the token at fault.
type excerpt struct{ before, token, after string }

func newExcerpt(source rules.Excerpt, whole bool) excerpt {
	text, start, end := clampExcerpt(source)
	// The width of a tab depends on the terminal, so the carets would not line up with one.
	text, start, end = expandTabs(text), len(expandTabs(text[:start])), len(expandTabs(text[:end]))
	e := excerpt{escape.Part(text, 0, start), escape.Part(text, start, end), escape.Part(text, end, len(text))}
	if whole {
		return e
	}
	digits := distinguishingDigits(e.before, e.token, e.after)
	return excerpt{
		before: keepEnd(shortenDigests(e.before, digits), excerptContext),
		token:  clip(shortenDigests(e.token, digits), excerptToken),
		after:  keepStart(shortenDigests(e.after, digits), excerptContext),
	}
}

// clampExcerpt makes an excerpt safe to slice. It may come from a report that someone has edited.
func clampExcerpt(source rules.Excerpt) (text string, start, end int) {
	text = strings.TrimRight(source.Text, "\r\n")
	start = runeStart(text, min(max(source.Start, 0), len(text)))
	return text, start, max(runeStart(text, min(max(source.End, start), len(text))), start)
}

func expandTabs(s string) string { return strings.ReplaceAll(s, "\t", "    ") }

func keepStart(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	return s[:runeStart(s, limit)] + ellipsis
}

func keepEnd(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	return ellipsis + s[runeStart(s, len(s)-limit):]
}

func (e excerpt) text() string { return e.before + e.token + e.after }

// carets underlines the token, counting the columns that a terminal gives to it.
func (e excerpt) carets() string {
	return strings.Repeat(" ", uniseg.StringWidth(e.before)) + strings.Repeat("^", max(uniseg.StringWidth(e.token), 1))
}
