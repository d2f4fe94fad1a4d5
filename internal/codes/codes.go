// Package codes relates a rule's code to its family.
package codes

import "strings"

// Family returns the letters of a code, such as "E" or "OVP".
func Family(code string) string { return strings.TrimRight(code, "0123456789") }

// Matches reports whether codeOrFamily is that code, or its family.
func Matches(codeOrFamily, code string) bool {
	return codeOrFamily == code || codeOrFamily == Family(code)
}
