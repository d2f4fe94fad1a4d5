package ocfl

import (
	"crypto/sha256"
	"strings"
)

// Census is what the checks across a root's objects need to know of them.
//
// An object that is where the layout puts it costs only a hash of its id, since
// no two such objects can share one, and its place can be computed again.
type Census struct {
	Root *Root
	// Others are the objects with an id that no layout vouches for.
	Others []Resident
	// TopLevel and Nested are the first object directly in the root, and the first deeper down.
	TopLevel, Nested string

	placed map[idHash]struct{}
}

// Resident is an object of a root.
type Resident struct {
	ID, Location string
}

type idHash [16]byte

func hashID(id string) idHash {
	sum := sha256.Sum256([]byte(id))
	return idHash(sum[:len(idHash{})])
}

// Add counts an object. Placed says that it is where the layout puts it.
func (c *Census) Add(object Resident, placed bool) {
	first := &c.TopLevel
	if strings.Contains(object.Location, "/") {
		first = &c.Nested
	}
	if *first == "" || object.Location < *first {
		*first = object.Location
	}
	switch {
	case object.ID == "":
	case placed:
		if c.placed == nil {
			c.placed = map[idHash]struct{}{}
		}
		c.placed[hashID(object.ID)] = struct{}{}
	default:
		c.Others = append(c.Others, object)
	}
}

// Placed returns the location of the object with that id which is where the layout puts it.
func (c *Census) Placed(id string) (location string, found bool) {
	if _, found = c.placed[hashID(id)]; found {
		location, _ = c.Root.Layout.Path(id) // it was computed before
	}
	return location, found
}

// Holds reports whether location is where the root's layout puts an id.
func (root *Root) Holds(id, location string) bool {
	if root.Layout == nil {
		return false
	}
	proper, err := root.Layout.Path(id)
	return err == nil && proper == location
}
