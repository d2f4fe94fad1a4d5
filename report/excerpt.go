package report

import (
	"strings"

	"github.com/rivo/uniseg"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// The most bytes of a source line that are shown, beside the token and of it.
const (
	excerptContext = 48
	excerptToken   = 72
)

// excerpt is a source line made fit to show, cut around the token at fault.
type excerpt struct{ Before, Token, After string }

func newExcerpt(source rules.Excerpt, whole bool) excerpt {
	text := strings.TrimRight(source.Text, "\r\n")
	// The offsets may come from a report that someone has edited.
	start := runeStart(text, min(max(source.Start, 0), len(text)))
	end := runeStart(text, min(max(source.End, start), len(text)))
	// A tab is as wide as each terminal likes, so none is left for the carets to match.
	text, start, end = expandTabs(text), len(expandTabs(text[:start])), len(expandTabs(text[:end]))
	e := excerpt{visiblePart(text, 0, start), visiblePart(text, start, end), visiblePart(text, end, len(text))}
	if whole {
		return e
	}
	digits := digitsToTell(e.Before, e.Token, e.After)
	return excerpt{
		Before: keepEnd(shortenDigests(e.Before, digits), excerptContext),
		Token:  clip(shortenDigests(e.Token, digits), excerptToken),
		After:  keepStart(shortenDigests(e.After, digits), excerptContext),
	}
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

func (e excerpt) text() string { return e.Before + e.Token + e.After }

// carets underlines the token, counting the columns that a terminal gives to it.
func (e excerpt) carets() string {
	return strings.Repeat(" ", uniseg.StringWidth(e.Before)) + strings.Repeat("^", max(uniseg.StringWidth(e.Token), 1))
}
