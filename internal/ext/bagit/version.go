package bagit

import (
	"cmp"
	"slices"
	"strings"
)

// Version is a version of BagIt, such as "0.97".
type Version string

// The versions whose rules differ from those of the version before.
const (
	V096 Version = "0.96"
	V097 Version = "0.97"
	V10  Version = "1.0"
)

// Versions lists all that were published.
var Versions = []Version{"0.93", "0.94", "0.95", V096, V097, V10}

// Known reports whether the version is one of Versions.
func (v Version) Known() bool { return slices.Contains(Versions, v) }

// WellFormed reports whether the version has the form M.N.
func (v Version) WellFormed() bool {
	major, minor, _ := strings.Cut(string(v), ".")
	return isNumber(major) && isNumber(minor)
}

// rules returns the version by whose rules a bag is read. For an unknown version
// that is 0.97, which allows the most.
func (v Version) rules() Version {
	if v.Known() {
		return v
	}
	return V097
}

// before compares known versions, whose text has the same order as their numbers.
func (v Version) before(other Version) bool { return cmp.Less(v.rules(), other) }

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
