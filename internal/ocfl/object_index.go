package ocfl

import (
	"crypto/sha256"
	"iter"
	"maps"
	"strings"
)

// ObjectIndex is what the checks across a root's objects need to know of them.
//
// An object that is where the layout puts it costs only a hash of its id. No two such objects can have the same id, and
// the path can be computed again.
type ObjectIndex struct {
	Root *Root
	// Others are the objects that have an id, but are not where a layout puts it.
	Others []ObjectRef
	// TopLevel and Nested are the first object directly in the root, and the first deeper down.
	TopLevel, Nested string

	placed map[IDHash]struct{}
}

// ObjectRef is an object of a root.
type ObjectRef struct {
	ID, Location string
}

// IDHash is the start of the SHA-256 of an id.
type IDHash [16]byte

// HashID returns the hash that an index keeps of an id.
func HashID(id string) IDHash {
	sum := sha256.Sum256([]byte(id))
	return IDHash(sum[:len(IDHash{})])
}

// Add counts an object. Placed says that it is where the layout puts it.
func (x *ObjectIndex) Add(object ObjectRef, placed bool) {
	first := &x.TopLevel
	if strings.Contains(object.Location, "/") {
		first = &x.Nested
	}
	if *first == "" || object.Location < *first {
		*first = object.Location
	}
	switch {
	case object.ID == "":
	case placed:
		if x.placed == nil {
			x.placed = map[IDHash]struct{}{}
		}
		x.placed[HashID(object.ID)] = struct{}{}
	default:
		x.Others = append(x.Others, object)
	}
}

// Placed returns the location of the object with that id which is where the layout puts it.
func (x *ObjectIndex) Placed(id string) (location string, found bool) {
	if _, found = x.placed[HashID(id)]; found {
		location, _ = x.Root.Layout.Path(id) // it was computed before
	}
	return location, found
}

// PlacedIDs yields, in no order, the hash of each id that is where the layout puts it.
func (x *ObjectIndex) PlacedIDs() iter.Seq[IDHash] { return maps.Keys(x.placed) }

// IsLayoutPath reports whether location is where the root's layout puts an id.
func (root *Root) IsLayoutPath(id, location string) bool {
	if root.Layout == nil {
		return false
	}
	proper, err := root.Layout.Path(id)
	return err == nil && proper == location
}
