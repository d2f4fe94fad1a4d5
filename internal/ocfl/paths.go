package ocfl

import (
	"encoding/binary"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// PathFault says how a logical or content path breaks the rules that both share.
type PathFault struct {
	// OuterSlash is true if it begins or ends with "/".
	OuterSlash bool
	// BadElement is true if an element is ".", ".." or empty.
	BadElement bool
}

// PathFaultOf returns the faults of a path. The zero value means that it is safe to follow.
func PathFaultOf(path string) (fault PathFault) {
	inner := strings.TrimSuffix(strings.TrimPrefix(path, "/"), "/")
	fault.OuterSlash = len(inner) < len(path)
	if inner == "" && fault.OuterSlash {
		return fault
	}
	fault.BadElement = !slash.LeadsDown(inner)
	return fault
}

// LowerDigest returns a digest in lower case. It is quick on one that already is.
func LowerDigest(value string) string {
	if hasCapitals(value) {
		return strings.ToLower(value)
	}
	return value
}

// hasCapitals may also be true for other bytes that have bit 6 and lack bit 5.
func hasCapitals(text string) bool {
	var found uint64
	for ; len(text) >= 8; text = text[8:] {
		word := binary.LittleEndian.Uint64([]byte(text[:8]))
		found |= word &^ (word << 1)
	}
	for i := range len(text) {
		found |= uint64(text[i] &^ (text[i] << 1))
	}
	return found&0x4040404040404040 != 0
}
