package report

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	ellipsis = "…"
	// wholeDigits keeps an md5 whole, since registries use it as a name.
	wholeDigits = 32
	shortDigits = 12
)

// distinguishingDigits returns how many digits are needed to tell the digests in texts apart.
// A message would make no sense if two different digests looked equal.
func distinguishingDigits(texts ...string) int {
	var found []string
	for _, text := range texts {
		for start, end := range digests(text) {
			found = append(found, text[start:end])
		}
	}
	slices.Sort(found)
	found = slices.Compact(found)
	digits := shortDigits
	for i := 1; i < len(found); i++ {
		a, b, shared := found[i-1], found[i], 0
		for shared < len(a) && shared < len(b) && a[shared] == b[shared] {
			shared++
		}
		digits = max(digits, shared+1)
	}
	return digits
}

// shortenDigests cuts each digest in text to its first digits.
func shortenDigests(text string, digits int) string {
	var out strings.Builder
	copied := 0
	for start, end := range digests(text) {
		if end-start > digits+1 {
			out.WriteString(text[copied : start+digits])
			out.WriteString(ellipsis)
			copied = end
		}
	}
	return out.String() + text[copied:]
}

// digests yields the bounds of each long run of hex digits that is a word of its
// own, and so not a part of a path or of a file name.
func digests(text string) iter.Seq2[int, int] {
	return func(yield func(start, end int) bool) {
		for start := 0; start < len(text); start++ {
			end := start
			for end < len(text) && isHex(text[end]) {
				end++
			}
			inLine := strings.HasPrefix(text[end:], "  ") // of a sidecar, which the user must copy whole
			if end-start > wholeDigits && !inName(text, start, end) && !inLine && !yield(start, end) {
				return
			}
			start = end
		}
	}
}

func inName(text string, start, end int) bool {
	if start > 0 && joinsName(text[start-1]) {
		return true
	}
	after := strings.TrimPrefix(text[end:], ".")
	return after != "" && joinsName(after[0])
}

func joinsName(c byte) bool {
	return c == '/' || c == '-' || c == '_' || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

func isHex(c byte) bool { return '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'f' }

// clip drops the middle of a text that is longer than limit bytes. The end is
// kept because a path ends in its file name, and a message in what was expected.
func clip(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	half := (limit - len(ellipsis)) / 2
	return s[:runeStart(s, half)] + ellipsis + s[runeStart(s, len(s)-half+utf8.UTFMax):]
}

// runeStart moves an offset back to the start of the character that it is in.
func runeStart(s string, offset int) int {
	for i := offset; i >= 0 && i > offset-utf8.UTFMax; i-- {
		if i == len(s) || utf8.RuneStart(s[i]) {
			return i
		}
	}
	return offset
}
