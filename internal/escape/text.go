// Package escape makes names and ids from a store safe to print in terminals, logs and JSON.
package escape

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Text makes a store's text safe to show on one line of a terminal or of a
// workflow log. Characters that either would interpret or hide are written as Go escapes.
func Text(s string) string {
	shown := Part(s, 0, len(s))
	// A workflow command starts with "::", after any amount of white space.
	if strings.HasPrefix(strings.TrimSpace(shown), ":") {
		return strings.Replace(shown, ":", `\x3a`, 1)
	}
	return shown
}

// Part is Text for s[from:to], where that does not start a line and follows s[:from].
func Part(s string, from, to int) string {
	var out strings.Builder
	copied := from
	for i := from; i < to; {
		r, size := utf8.DecodeRuneInString(s[i:to])
		if invalid := r == utf8.RuneError && size == 1; invalid || unsafeAfter(s[:i], r) {
			out.WriteString(s[copied:i])
			out.WriteString(sequence(r, s[i:i+size]))
			copied = i + size
		}
		i += size
	}
	if copied == from {
		return s[from:to]
	}
	return out.String() + s[copied:to]
}

// unsafeAfter reports whether a terminal or a log would interpret or hide r.
func unsafeAfter(before string, r rune) bool {
	switch r {
	case '[': // GitHub and Azure interpret these commands anywhere in a line.
		return strings.HasSuffix(before, "##") || strings.HasSuffix(before, "##vso")
	case '\u200c', '\u200d': // Persian, Indic scripts and emoji are spelt with these joiners.
		return false
	}
	return (r < ' ' || r > '~') && !unicode.IsGraphic(r)
}

func sequence(r rune, encoded string) string {
	switch {
	case r == '\n':
		return `\n`
	case r == '\r':
		return `\r`
	case r == '\t':
		return `\t`
	case len(encoded) == 1:
		return fmt.Sprintf(`\x%02x`, encoded)
	case r <= 0xffff:
		return fmt.Sprintf(`\u%04x`, r)
	}
	return fmt.Sprintf(`\U%08x`, r)
}
