package ocfl

import (
	"cmp"
	"strings"
)

// VersionName is a name such as "v3" or "v003". Its number may have any length.
type VersionName string

// Valid reports whether the name is "v" and one or more digits.
func (v VersionName) Valid() bool {
	if len(v) < 2 || v[0] != 'v' {
		return false
	}
	for _, c := range v[1:] {
		if c < '0' || c > '9' {
			return false
		}
	}
	return true
}

// Number returns the digits of a valid name without padding, and so "" for zero.
func (v VersionName) Number() string { return strings.TrimLeft(string(v[1:]), "0") }

// Padded reports whether a valid name's number starts with a zero.
func (v VersionName) Padded() bool { return len(v) > 2 && v[1] == '0' }

// Compare orders valid names by their numbers.
func (v VersionName) Compare(other VersionName) int {
	a, b := v.Number(), other.Number()
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

// Next returns the name that follows a valid one, with the same padding.
func (v VersionName) Next() VersionName {
	next := []byte(v)
	for i := len(next) - 1; i > 0; i-- {
		if next[i] < '9' {
			next[i]++
			return VersionName(next)
		}
		next[i] = '0'
	}
	return "v1" + VersionName(next[1:])
}

// Precedes reports whether other's number is one more than v's.
func (v VersionName) Precedes(other VersionName) bool { return v.Next().Compare(other) == 0 }

// CompareVersionNames is a total order: invalid names first, then by number, then by spelling.
func CompareVersionNames(a, b VersionName) int {
	switch validA, validB := a.Valid(), b.Valid(); {
	case validA && !validB:
		return 1
	case validB && !validA:
		return -1
	case validA:
		if order := a.Compare(b); order != 0 {
			return order
		}
	}
	return strings.Compare(string(a), string(b))
}
