// Package codes says what a rule's code means by itself, to the packages that
// cannot see the rules.
package codes

import (
	"slices"
	"strings"
)

// Family returns the letters of a code, such as "E" or "OVP".
func Family(code string) string { return strings.TrimRight(code, "0123456789") }

// TakesIn reports whether a name is that code, or its family.
func TakesIn(codeOrFamily, code string) bool {
	return codeOrFamily == code || codeOrFamily == Family(code)
}

var (
	// Unchecked are the codes that say "not checked". To make one mild would pass what was never read.
	Unchecked = []string{"RUN001", "RUN002", "RUN003", "RUN004", "RUN005"}
	// Compulsory are those that cannot be hidden either: all but the one for content known to be elsewhere.
	Compulsory = []string{"RUN001", "RUN002", "RUN004", "RUN005"}
	// OfContent are the codes that only reading content can settle.
	OfContent = []string{"E092", "E093", "DFT009", "SCH004"}
)

// IsUnchecked reports whether a code is among Unchecked.
func IsUnchecked(code string) bool { return slices.Contains(Unchecked, code) }

// IsCompulsory reports whether a code is among Compulsory.
func IsCompulsory(code string) bool { return slices.Contains(Compulsory, code) }
