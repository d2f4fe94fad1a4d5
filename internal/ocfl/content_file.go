package ocfl

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// ContentFile is a path that an inventory or an extension lists with a digest.
//
// An object can have millions of them, and nearly all are "plain": the file exists, its only expected digest is in the
// current manifest, and it has that digest or was not read. A plain file stores only its position in that manifest.
// A file gets details of its own when it stops being plain.
type ContentFile struct {
	// Node is what is at the path, or nil.
	Node    *Node
	details *fileDetails // shared by all plain files of an index
	// position is that of a plain file among the manifest's paths. It is notPlain for any other file.
	position int32

	// Hashed is true if the file was read to its end.
	Hashed bool
	// Sound is true if the file was hashed and has every expected digest.
	Sound bool
	// These say whether the file is in the manifest of the current inventory, and of the one that was added last.
	inCurrent, inLastAdded bool
}

const notPlain = -1

type fileDetails struct {
	index     *ContentIndex
	path      string // only if there is no Node
	expected  []ExpectedDigest
	sums      digest.Sums
	problem   *Problem
	requested digest.Set
	hidden    bool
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

// UnlistedFile returns a file that nothing lists, so that it can be hashed like the others.
func UnlistedFile(node *Node) *ContentFile {
	return &ContentFile{Node: node, details: &fileDetails{}, position: notPlain}
}

// Path returns the path from the top of the tree.
func (f *ContentFile) Path() string {
	if f.Node != nil {
		return f.Node.Path
	}
	return f.details.path
}

// Expected returns the digests that the file should have, without duplicates. The current inventory's come first.
func (f *ContentFile) Expected() []ExpectedDigest {
	if f.position != notPlain {
		return []ExpectedDigest{f.plainDigest()}
	}
	return f.details.expected
}

// Sums returns a digest for each of Algorithms, if the file was Hashed.
func (f *ContentFile) Sums() digest.Sums {
	if f.position != notPlain && f.Hashed {
		expected := f.plainDigest()
		return digest.SumsOf(expected.Algorithm, expected.Value, f.Node.size)
	}
	return f.details.sums
}

// Size returns the number of bytes that were hashed.
func (f *ContentFile) Size() int64 {
	if f.position != notPlain && f.Hashed {
		return f.Node.size
	}
	return f.details.sums.Size()
}

// Problem returns nil, except for some missing or damaged files.
func (f *ContentFile) Problem() *Problem { return f.details.problem }

// Hidden reports whether Node is nil because a link or an unreadable directory is in the way.
func (f *ContentFile) Hidden() bool { return f.details.hidden }

// Missing reports whether there is known to be no file at the path.
func (f *ContentFile) Missing() bool { return f.Node == nil && !f.Hidden() || f.Node.IsDir() }

// Meets reports whether the file was read and has the expected digest.
func (f *ContentFile) Meets(expected *ExpectedDigest) bool {
	if f.position != notPlain && f.Hashed {
		own := f.plainDigest()
		return own.Algorithm == expected.Algorithm && sameHex(own.Value, expected.Value)
	}
	return f.Hashed && f.details.sums.Matches(expected.Algorithm, expected.Value)
}

// Fails reports whether the file was read and has another digest than the expected one.
func (f *ContentFile) Fails(expected *ExpectedDigest) bool {
	return f.Hashed && !f.Meets(expected) && expected.Checkable()
}

// Algorithms returns all that the one read of the file must compute.
func (f *ContentFile) Algorithms() digest.Set {
	set := f.details.requested
	if f.position != notPlain {
		return set.With(f.details.index.current.Algorithm)
	}
	for i := range f.details.expected {
		set = set.With(f.details.expected[i].Algorithm)
	}
	return set
}

// Request adds an algorithm to Algorithms. The file is not expected to have any particular digest in it.
func (f *ContentFile) Request(algorithm digest.Algorithm) {
	if !f.Algorithms().Has(algorithm) {
		details := f.ownDetails()
		details.requested = details.requested.With(algorithm)
	}
}

// SetSums records the digests of the whole file, and sets Hashed and Sound.
func (f *ContentFile) SetSums(sums digest.Sums) {
	if f.position != notPlain {
		if own := f.plainDigest(); sums.Matches(own.Algorithm, own.Value) && sums.Size() == f.Node.size {
			f.Hashed, f.Sound = true, true
			return
		}
	}
	details := f.ownDetails()
	details.sums, f.Hashed = sums, true
	f.Sound = !slices.ContainsFunc(details.expected, func(e ExpectedDigest) bool {
		return !sums.Matches(e.Algorithm, e.Value)
	})
}

// SetProblem records more facts about a missing or damaged file.
func (f *ContentFile) SetProblem(problem Problem) { f.ownDetails().problem = &problem }

func (f *ContentFile) plainDigest() ExpectedDigest {
	inv := f.details.index.current
	path := inv.Manifest.paths[f.position]
	return inv.Expects(inv.Algorithm, inv.Manifest.Entry(path.link).Digest, int(path.offset))
}

// ownDetails returns details that may be changed. The file is then no longer plain.
func (f *ContentFile) ownDetails() *fileDetails {
	if f.position != notPlain {
		f.details = &fileDetails{index: f.details.index, expected: f.Expected(), sums: f.Sums()}
		f.position = notPlain
	}
	return f.details
}

// expect adds a digest, unless f is nil. Detach is for a document that will not stay in memory.
func (f *ContentFile) expect(expected ExpectedDigest, detach bool) {
	// At most one value in each algorithm is right, so there is no need to keep many wrong ones.
	const mostDigests = 64
	if f == nil || len(f.details.expected) >= mostDigests {
		return
	}
	if f.position != notPlain && expected.equals(f.plainDigest()) {
		return
	}
	if slices.ContainsFunc(f.details.expected, expected.equals) {
		return
	}
	if detach {
		expected.Value = strings.Clone(expected.Value)
		expected.at, expected.from = new(expected.Place().Detached()), nil
	}
	details := f.ownDetails()
	details.expected = append(details.expected, expected)
}
