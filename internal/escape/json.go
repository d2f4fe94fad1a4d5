package escape

import (
	"encoding/hex"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// JSON holds only Unicode, but a file name is any bytes. A byte that is not UTF-8
// is spelt as byteMark and two hex digits, which every parser accepts and which
// keeps distinct names distinct.
const byteMark = "\uFFFD"

var speltByte = regexp.MustCompile(byteMark + "[0-9A-F]{2}")

// SpellBytes makes s valid UTF-8, in a way that RestoreBytes undoes.
func SpellBytes(s string) string {
	if !strings.ContainsRune(s, utf8.RuneError) {
		return s
	}
	var out strings.Builder
	for s != "" {
		r, size := utf8.DecodeRuneInString(s)
		// A true U+FFFD is spelt out as well if it could be taken for the mark.
		if r == utf8.RuneError && (size == 1 || speltByte.MatchString(s[:min(size+2, len(s))])) {
			for i := range size {
				fmt.Fprintf(&out, "%s%02X", byteMark, s[i])
			}
		} else {
			out.WriteString(s[:size])
		}
		s = s[size:]
	}
	return out.String()
}

// RestoreBytes undoes SpellBytes.
func RestoreBytes(s string) string {
	if !strings.Contains(s, byteMark) {
		return s
	}
	return speltByte.ReplaceAllStringFunc(s, func(spelt string) string {
		b, err := hex.DecodeString(strings.TrimPrefix(spelt, byteMark))
		if err != nil {
			return spelt // The pattern also matches a raw byte that is not UTF-8.
		}
		return string(b)
	})
}

// JSON escapes each character of a JSON text that a terminal or a log would interpret.
// Such characters occur only within strings, so the value stays the same.
func JSON(text string) string {
	var out strings.Builder
	copied := 0
	for i, r := range text {
		if r < ' ' || !unsafeAfter(text[:i], r) {
			continue
		}
		out.WriteString(text[copied:i])
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&out, `\u%04x`, unit)
		}
		copied = i + utf8.RuneLen(r)
	}
	return out.String() + text[copied:]
}
