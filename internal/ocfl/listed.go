package ocfl

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Listed is one listed path.
type Listed struct {
	Path string
	// Node is what is at the path, or nil.
	Node *Node
	// Claims are all different. Those of the root inventory come first.
	Claims []Claim
	// Sums hold every algorithm that a claim names, if the file was Hashed.
	Sums digest.Sums
	// Trouble is set only where something is wrong.
	Trouble *Trouble
	Hashed  bool
	// Sound is true if the file was hashed and meets every claim.
	Sound bool
	// Hidden is true if Node is nil because a link or an unreadable directory is in the way.
	Hidden bool

	index      int
	firstClaim [1]Claim
}

// Trouble is what more is known of a missing or failed file.
type Trouble struct {
	// Damage is the storage's own word that the bytes are damaged.
	Damage error
	// RenamedTo is an unlisted file that has this missing one's digest, or its
	// name in another letter case or Unicode form.
	RenamedTo  *Node
	SameDigest bool
}

// Claim is one statement of a file's digest.
type Claim struct {
	Value string
	from  *Document
	at    *Place // in place of from, for a document that does not stay in memory
	// offset is that of the path in the document.
	offset    int
	Algorithm digest.Algorithm
	// Fixity is true for a claim of a fixity block, and false for a manifest's.
	Fixity bool
	// Cause is why the claim fails, if the bytes show it.
	Cause cause.Cause
}

// Place returns where the claim is made.
func (c *Claim) Place() Place {
	if c.at != nil {
		return *c.at
	}
	return c.from.At(c.offset)
}

// Checkable reports whether a file could have this digest. If not, the fault is
// in the claim, and the file is not to blame.
func (c *Claim) Checkable() bool {
	return c.Algorithm != digest.Unknown && c.Algorithm.WellFormed(c.Value)
}

// Missing reports whether there is known to be no file at the path.
func (l *Listed) Missing() bool { return l.Node == nil && !l.Hidden || l.Node.IsDir() }

// Meets reports whether the file was read and has the claimed digest.
func (l *Listed) Meets(claim *Claim) bool {
	return l.Hashed && l.Sums.Matches(claim.Algorithm, claim.Value)
}

// Fails reports whether the file was read and has not the claimed digest.
func (l *Listed) Fails(claim *Claim) bool { return l.Hashed && !l.Meets(claim) && claim.Checkable() }

func (l *Listed) meetsAll() bool {
	for i := range l.Claims {
		if !l.Meets(&l.Claims[i]) {
			return false
		}
	}
	return true
}

func (l *Listed) failsAny() bool {
	return !l.Sound && slices.ContainsFunc(l.Claims, func(claim Claim) bool { return l.Fails(&claim) })
}

func (l *Listed) meetsSomeManifest() bool {
	return slices.ContainsFunc(l.Claims, func(claim Claim) bool { return !claim.Fixity && l.Meets(&claim) })
}

func (l *Listed) algorithms() (set digest.Set) {
	for _, claim := range l.Claims {
		set = set.With(claim.Algorithm)
	}
	return set
}

func (l *Listed) claim(claim Claim, passing bool) *Listed {
	if l == nil {
		return nil
	}
	for i := range l.Claims {
		if known := &l.Claims[i]; known.Algorithm == claim.Algorithm && known.Fixity == claim.Fixity &&
			(claim.Algorithm == digest.Unknown || known.Value == claim.Value || strings.EqualFold(known.Value, claim.Value)) {
			return l
		}
	}
	// At most one value in an algorithm is right, so a few wrong ones say it all.
	const mostClaims = 64
	if len(l.Claims) < mostClaims {
		if passing {
			claim.Value, claim.at, claim.from = strings.Clone(claim.Value), new(claim.Place().Detached()), nil
		}
		l.Claims = append(l.Claims, claim)
	}
	return l
}
