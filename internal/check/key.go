package check

import "fmt"

// Key tells a fault from others with the same code at the same path. With the code, the object's id
// and the path, it makes the fingerprint. Each part is formatted with %v.
//
// Use facts that an unrelated edit does not change, such as a name or a digest: no line, no array
// index, and no wording of ours. Key{} is enough where a path can have only one such fault.
//
// Users keep fingerprints in baselines, so a released key must never change.
type Key []any

// ListKey is a Key whose only part is a list. It gives another fingerprint than a Key with the same
// parts, so neither can replace the other in a released rule.
func ListKey(parts ...string) Key {
	clipped := make([]string, len(parts))
	for i, part := range parts {
		clipped[i] = Clip(part)
	}
	return Key{clipped}
}

func (k Key) text() string {
	clipAll(k)
	return fmt.Sprintln(k...)
}
