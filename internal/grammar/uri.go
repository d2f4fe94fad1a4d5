package grammar

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// IsURI reports whether text has a scheme, and after it only the characters
// that RFC 3986 allows.
func IsURI(text string) bool {
	scheme, rest, found := strings.Cut(text, ":")
	if !found || scheme == "" || !isLetter(scheme[0]) || strings.Count(rest, "#") > 1 {
		return false
	}
	for i := range len(scheme) {
		if !isLetterOrDigit(scheme[i]) && strings.IndexByte("+-.", scheme[i]) < 0 {
			return false
		}
	}
	for i := range len(rest) {
		if rest[i] == '%' {
			if len(rest) < i+3 || !digest.IsHex(rest[i+1:i+3]) {
				return false
			}
		} else if !isLetterOrDigit(rest[i]) && strings.IndexByte("-._~:/?#[]@!$&'()*+,;=", rest[i]) < 0 {
			return false
		}
	}
	return true
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isLetterOrDigit(c byte) bool { return isLetter(c) || '0' <= c && c <= '9' }
