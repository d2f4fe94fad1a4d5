package ocfl

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// ContentFile is a path that an inventory or an extension lists with a digest.
type ContentFile struct {
	Path string
	// Node is what is at the path, or nil.
	Node *Node
	// Expected has no duplicates. The root inventory's digests come first.
	Expected []ExpectedDigest
	// Sums has a digest for each algorithm in Expected and Requested, if the file was Hashed.
	Sums digest.Sums
	// Problem is set only for some missing or damaged files.
	Problem *Problem
	// Requested has the algorithms that were asked for with fixity.Request.
	Requested digest.Set
	Hashed    bool
	// Sound is true if the file was hashed and has every expected digest.
	Sound bool
	// Hidden is true if Node is nil because a link or an unreadable directory is in the way.
	Hidden bool

	index         int
	firstExpected [1]ExpectedDigest
}

// Problem has more facts about a missing or damaged file.
type Problem struct {
	// Damage is set if the storage itself says that the bytes are damaged.
	Damage error
	// RenamedTo is an unlisted file that has the digest of this missing file,
	// or has its name in another letter case or Unicode form.
	RenamedTo  *Node
	SameDigest bool
}

// ExpectedDigest is one digest that a file should have.
type ExpectedDigest struct {
	Value string
	from  *Document
	at    *Place // replaces from, for a document that does not stay in memory
	// offset is where the document names the file.
	offset    int
	Algorithm digest.Algorithm
	// Fixity is true if a fixity block states the digest, and false if a manifest does.
	Fixity bool
	// Cause says why the file has another digest, if the bytes show it.
	Cause cause.Cause
}

// Expects returns a digest that the document states for the file that it names at an offset.
func (d *Document) Expects(algorithm digest.Algorithm, value string, offset int) ExpectedDigest {
	return ExpectedDigest{Value: value, Algorithm: algorithm, from: d, offset: offset}
}

// Place returns where the digest is stated.
func (e *ExpectedDigest) Place() Place {
	if e.at != nil {
		return *e.at
	}
	return e.from.At(e.offset)
}

// Checkable reports whether any file could have this digest. If not, the digest is at fault, not the file.
func (e *ExpectedDigest) Checkable() bool {
	return e.Algorithm != digest.Unknown && e.Algorithm.WellFormed(e.Value)
}

func (e *ExpectedDigest) equals(other *ExpectedDigest) bool {
	return e.Algorithm == other.Algorithm && e.Fixity == other.Fixity &&
		(e.Algorithm == digest.Unknown || e.Value == other.Value || strings.EqualFold(e.Value, other.Value))
}

// Missing reports whether there is known to be no file at the path.
func (f *ContentFile) Missing() bool { return f.Node == nil && !f.Hidden || f.Node.IsDir() }

// Meets reports whether the file was read and has the expected digest.
func (f *ContentFile) Meets(expected *ExpectedDigest) bool {
	return f.Hashed && f.Sums.Matches(expected.Algorithm, expected.Value)
}

// Fails reports whether the file was read and has another digest than the expected one.
func (f *ContentFile) Fails(expected *ExpectedDigest) bool {
	return f.Hashed && !f.Meets(expected) && expected.Checkable()
}

// expect adds a digest, unless f is nil. Detach is for a document that will not stay in memory.
func (f *ContentFile) expect(expected ExpectedDigest, detach bool) {
	// At most one value in each algorithm is right, so there is no need to keep many wrong ones.
	const mostDigests = 64
	if f == nil || len(f.Expected) >= mostDigests {
		return
	}
	if slices.ContainsFunc(f.Expected, func(known ExpectedDigest) bool { return known.equals(&expected) }) {
		return
	}
	if detach {
		expected.Value = strings.Clone(expected.Value)
		expected.at, expected.from = new(expected.Place().Detached()), nil
	}
	f.Expected = append(f.Expected, expected)
}
