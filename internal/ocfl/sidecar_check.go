package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// SidecarCheck compares a file with the digest in its sidecar. Inventories and extensions use it alike.
type SidecarCheck struct {
	// File is nil if the file was not read.
	File *Node
	// Sidecar is in the Wanted algorithm if there is such a file, and otherwise in another algorithm.
	// Its Node is nil if there is no sidecar at all.
	Sidecar Sidecar
	// Sums has the file's actual digest, in the sidecar's algorithm.
	Sums digest.Sums
	// Wanted is the algorithm that the sidecar must have, or Unknown if any is allowed.
	Wanted digest.Algorithm
	// Cause says why the digests differ, if the bytes show it.
	Cause cause.Cause
	// IntactIn is set if the sidecar does not match, but still proves the file intact. That is so if it has the
	// file's digest in another algorithm than its name says, or if a Tool has cut the digest short.
	IntactIn digest.Algorithm

	pending *digest.Pending
	raw     []byte
}

// Comparable reports whether the sidecar states a digest that the file can be compared with.
func (c *SidecarCheck) Comparable() bool { return c.Sidecar.Read && digest.IsHex(c.Sidecar.Digest) }

// Matches reports whether the sidecar states the file's digest.
func (c *SidecarCheck) Matches() bool { return c.Sums.Matches(c.Sidecar.Algorithm, c.Sidecar.Digest) }

// Mismatches reports whether the sidecar states a digest, and that is not the file's in any algorithm.
func (c *SidecarCheck) Mismatches() bool {
	return c.Comparable() && !c.Matches() && c.IntactIn == digest.Unknown
}

// Start begins to hash the file's bytes. They must stay unchanged until Wait returns.
func (c *SidecarCheck) Start(pool *digest.Pool, raw []byte) {
	if c.Comparable() {
		c.raw, c.pending = raw, pool.Start(raw, digest.Set(0).With(c.Sidecar.Algorithm))
	}
}

// Ready reports whether the hashing has ended.
func (c *SidecarCheck) Ready() bool { return c.pending == nil || c.pending.Ready() }

// Wait sets Sums and, after a mismatch, Cause and IntactIn. It may be called more than once.
func (c *SidecarCheck) Wait() {
	if c.pending == nil {
		return
	}
	c.Sums = c.pending.Wait()
	if !c.Matches() {
		diagnosis := cause.ExamineBytes(c.raw, c.Sums.Algorithms())
		c.Sums, c.Cause = diagnosis.Sums, diagnosis.Explain(c.Sidecar.Algorithm, c.Sidecar.Digest)
		c.IntactIn = c.findAlgorithm()
	}
	c.pending, c.raw = nil, nil
}

// findAlgorithm returns the algorithm in which the file has the stated digest, or Unknown.
func (c *SidecarCheck) findAlgorithm() digest.Algorithm {
	const fewestDigits = 32 // of a digest that was cut short
	if c.Matches() {
		return digest.Unknown
	}
	stated := strings.ToLower(c.Sidecar.Digest)
	mayBeCut := c.Sidecar.Tool != "" && len(stated) >= fewestDigits
	for _, algorithm := range []digest.Algorithm{
		digest.SHA512, digest.SHA256, digest.SHA1, digest.MD5, digest.SHA384, digest.SHA224,
		digest.BLAKE2b512, digest.BLAKE2b256, digest.SHA512t256,
	} {
		fits := algorithm.HexLen() == len(stated) || mayBeCut && algorithm.HexLen() > len(stated)
		if fits && strings.HasPrefix(algorithm.Hex(c.raw), stated) {
			return algorithm
		}
	}
	return digest.Unknown
}
