// Package history reduces an object to what must never change in it, so that a
// later state can be held against an earlier one.
package history

// Record is what is remembered of an object.
type Record struct {
	ID string
	// Algorithm is the name of the inventory's digest algorithm.
	Algorithm string
	// Versions are in order, so the last is the head.
	Versions []Version
}

// Print is the first half of a SHA-256 digest. The zero value means not known.
type Print [16]byte

// Version is the fingerprint of one version, in three parts.
type Version struct {
	Name string
	// Shape covers what no change of digest algorithm touches: the version's
	// metadata, and the content path behind each logical path.
	Shape Print
	// State covers the digest behind each logical path.
	State Print
	// Seal covers the bytes of the inventory in the version's directory.
	Seal Print
	// Damaged says that this inventory is there, but gave no Seal. It is not remembered.
	Damaged bool
}

// Head returns the name of the latest version.
func (r *Record) Head() string {
	if len(r.Versions) == 0 {
		return ""
	}
	return r.Versions[len(r.Versions)-1].Name
}

// IsDraft reports whether the record is that of an early-draft object.
func (r *Record) IsDraft() bool { return r != nil && r.Algorithm == draftAlgorithm }
