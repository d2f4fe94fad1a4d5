package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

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

func (e *ExpectedDigest) equals(other ExpectedDigest) bool {
	return e.Algorithm == other.Algorithm && e.Fixity == other.Fixity &&
		(e.Algorithm == digest.Unknown || sameHex(e.Value, other.Value))
}

func sameHex(a, b string) bool { return a == b || strings.EqualFold(a, b) }
