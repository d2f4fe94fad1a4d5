package history

// Record is what is remembered of an object.
type Record struct {
	ID string
	// Versions are in order, so the last is the head.
	Versions []Version
	// Tentative counts the last versions that were first seen after an earlier one was rewritten.
	// They are forgotten if that rewrite is undone.
	Tentative int
}

// Hash is the first half of a SHA-256 digest. The zero value means not known.
type Hash [16]byte

// Version is the fingerprint of one version.
type Version struct {
	Name string
	// Algorithm names the digest algorithm of State.
	Algorithm string
	// Shape covers what a new digest algorithm does not change: the version's metadata, and the content path behind
	// each logical path.
	Shape Hash
	// State covers the digest behind each logical path.
	State Hash
	// Inventory covers the bytes of the inventory in the version's directory.
	Inventory Hash

	details details

	// The rest is never stored.

	// inventoryDamaged says that the version's inventory is there, but does not match its sidecar.
	inventoryDamaged bool
	// rehashed is the State in the algorithm that the known record has. See [Record.Rehash].
	rehashed state
}

// details only explain a difference that the hashes have found. They are zero in a record of ledger format 1.
type details struct {
	created, message, user, logicalPaths uint32
	content                              contentSums
}

// contentSums identify a file, if it is the only one whose digest has changed. Each file has a number, taken from its
// digest. A change of the nth file changes weighted n times as much as it changes plain.
type contentSums struct{ plain, weighted uint32 }

// state is the part of a fingerprint that depends on the digest algorithm.
type state struct {
	hash Hash
	sums contentSums
}

// Head returns the name of the latest version, or "" for a nil record.
func (r *Record) Head() string {
	if r == nil || len(r.Versions) == 0 {
		return ""
	}
	return r.Versions[len(r.Versions)-1].Name
}

// IsDraft reports whether the record is that of an early-draft object.
func (r *Record) IsDraft() bool { return r.Head() != "" && r.Versions[0].Algorithm == draftAlgorithm }

// First returns the record of at most n first versions.
func (r *Record) First(n int) *Record {
	n = min(n, len(r.Versions))
	return &Record{ID: r.ID, Versions: r.Versions[:n:n], Tentative: max(0, r.Tentative-(len(r.Versions)-n))}
}

// Confirmed returns the record without its tentative versions.
func (r *Record) Confirmed() *Record { return r.First(len(r.Versions) - r.Tentative) }
