package layout

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// omitPrefix returns what follows the last delimiter in id, in any letter case,
// or the whole id if it has none. The result must be a valid directory name.
func omitPrefix(id, delimiter string) (string, error) {
	lowerID, lowerDelimiter := strings.ToLower(id), strings.ToLower(delimiter)
	at := strings.LastIndex(lowerID, lowerDelimiter)
	if at < 0 {
		return oneName(id)
	}
	// Lowering keeps the number of characters, but not that of bytes.
	rest := id
	for range utf8.RuneCountInString(lowerID[:at+len(lowerDelimiter)]) {
		_, size := utf8.DecodeRuneInString(rest)
		rest = rest[size:]
	}
	if rest == "" {
		return "", fmt.Errorf("the id ends with the delimiter %q, so nothing is left to name a directory", delimiter)
	}
	return oneName(rest)
}

// omitASCIIPrefix is omitPrefix for the layouts that are defined for ASCII only.
func omitASCIIPrefix(id, delimiter string) (string, error) {
	for _, r := range id {
		if r < 0x20 || r > 0x7F {
			return "", fmt.Errorf("the id contains %#U, and the layout allows only ASCII from U+0020 to U+007F", r)
		}
	}
	return omitPrefix(id, delimiter)
}
