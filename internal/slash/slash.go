// Package slash works on paths within storage. They are joined by "/", and the
// top is "", where package path would have ".".
package slash

import (
	"slices"
	"strings"
)

// Join joins two paths, of which either may be "".
func Join(dir, name string) string {
	if dir == "" || name == "" {
		return dir + name
	}
	return dir + "/" + name
}

// Parent returns the directory that holds a path. The top is its own parent.
func Parent(path string) string { return path[:max(strings.LastIndexByte(path, '/'), 0)] }

// Ancestors returns the directories above a path, from the top down.
func Ancestors(path string) (above []string) {
	for path != "" {
		path = Parent(path)
		above = append(above, path)
	}
	slices.Reverse(above)
	return above
}

// Within reports whether path is dir or lies beneath it.
func Within(dir, path string) bool {
	rest, ok := strings.CutPrefix(path, dir)
	return ok && (dir == "" || rest == "" || rest[0] == '/')
}

// Rel returns a path that is Within dir, relative to dir.
func Rel(dir, path string) string { return strings.TrimPrefix(path[len(dir):], "/") }

// IsName reports whether an element of a path leads one step down.
func IsName(element string) bool { return element != "" && element != "." && element != ".." }

// LeadsDown reports whether each element of a path IsName. Unlike [io/fs.ValidPath],
// it lets through names that are not UTF-8, since disks have them.
func LeadsDown(path string) bool {
	for element := range strings.SplitSeq(path, "/") {
		if !IsName(element) {
			return false
		}
	}
	return true
}
