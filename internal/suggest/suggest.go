// Package suggest finds the name that was probably meant.
package suggest

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"
)

// longestWord limits the comparison, whose time is quadratic, to text that can be a name.
const longestWord = 256

// Nearest returns the candidate most like word, if one is close enough to be a
// likely typing mistake. Letter case and punctuation are ignored. In a tie, the first candidate wins.
func Nearest(word string, candidates []string) (string, bool) {
	if len(word) > longestWord {
		return "", false
	}
	bare := Bare(word)
	nearest, found := "", false
	least := max(utf8.RuneCountInString(bare)/3, 1) + 1
	for _, candidate := range candidates {
		if len(candidate) > longestWord {
			continue
		}
		if d := distance(bare, Bare(candidate)); d < least {
			nearest, found, least = candidate, true, d
		}
	}
	return nearest, found
}

// distance is the edit distance, except that one swap of neighbours counts as one.
func distance(a, b string) int {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			if a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:] {
				return 1
			}
			break
		}
	}
	return levenshtein.ComputeDistance(a, b)
}

// Bare returns the letters and digits of a name, in lower case. Full-width and decomposed letters are normalized.
func Bare(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(s))
}
