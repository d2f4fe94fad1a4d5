package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// SidecarCheck compares a file with the digest in its sidecar. Inventories and extensions use it alike.
type SidecarCheck struct {
	// File is nil if the file was not read.
	File *Node
	// Wanted is the algorithm that the sidecar must have, or Unknown if any is allowed.
	Wanted digest.Algorithm
	// Sidecar is in the wanted algorithm if there is such a file, and otherwise in another algorithm.
	// Its Node is nil if there is no sidecar at all.
	Sidecar Sidecar
	// Sums has the file's actual digest, in the sidecar's algorithm.
	Sums digest.Sums
	// Cause says why the digests differ, if the bytes show it.
	Cause cause.Cause

	pending *digest.Pending
	raw     []byte
}

// Sidecar is a sidecar file, split into the parts that it should have.
type Sidecar struct {
	ShortFile
	Algorithm digest.Algorithm
	Encoding  jsondoc.Encoding
	// Digest is the text before the first blank or line break.
	// Rest is the text after those blanks, without one final line ending.
	Digest, Rest string
}

// ParseSidecar splits a sidecar into its parts.
func ParseSidecar(file ShortFile, algorithm digest.Algorithm) Sidecar {
	text, encoding := jsondoc.Decode(file.Text)
	line, ended := strings.CutSuffix(string(text), "\n")
	if ended {
		line = strings.TrimSuffix(line, "\r")
	}
	s := Sidecar{ShortFile: file, Algorithm: algorithm, Encoding: encoding, Digest: line}
	if blank := strings.IndexAny(line, " \t\r\n"); blank >= 0 {
		s.Digest, s.Rest = line[:blank], strings.TrimLeft(line[blank:], " \t")
	}
	return s
}

// SidecarAlgorithm returns the algorithm in a name such as "inventory.json.sha512".
// It returns Unknown if candidate is not the name of a sidecar of file.
func SidecarAlgorithm(candidate, file string) digest.Algorithm {
	if suffix, ok := strings.CutPrefix(candidate, file); ok && strings.HasPrefix(suffix, ".") {
		return digest.Lookup(suffix[1:])
	}
	return digest.Unknown
}

// SameDigest reports whether two sidecars state the same digest.
func (s *Sidecar) SameDigest(other *Sidecar) bool {
	return s.Read && other.Read && digest.IsHex(s.Digest) && strings.EqualFold(s.Digest, other.Digest)
}

// Comparable reports whether the sidecar states a digest that the file can be compared with.
func (c *SidecarCheck) Comparable() bool { return c.Sidecar.Read && digest.IsHex(c.Sidecar.Digest) }

// Matches reports whether the sidecar states the file's digest.
func (c *SidecarCheck) Matches() bool { return c.Sums.Matches(c.Sidecar.Algorithm, c.Sidecar.Digest) }

// Mismatches reports whether the sidecar states a digest, and that is not the file's.
func (c *SidecarCheck) Mismatches() bool { return c.Comparable() && !c.Matches() }

// Start begins to hash the file's bytes. They must stay unchanged until Wait returns.
func (c *SidecarCheck) Start(pool *digest.Pool, raw []byte) {
	if c.Comparable() {
		c.raw, c.pending = raw, pool.Start(raw, digest.Set(0).With(c.Sidecar.Algorithm))
	}
}

// Ready reports whether the hashing has ended.
func (c *SidecarCheck) Ready() bool { return c.pending == nil || c.pending.Ready() }

// Wait sets Sums and, after a mismatch, Cause. It may be called more than once.
func (c *SidecarCheck) Wait() {
	if c.pending == nil {
		return
	}
	c.Sums = c.pending.Wait()
	if !c.Matches() {
		diagnosis := cause.ExamineBytes(c.raw, c.Sums.Algorithms())
		c.Sums, c.Cause = diagnosis.Sums, diagnosis.Explain(c.Sidecar.Algorithm, c.Sidecar.Digest)
	}
	c.pending, c.raw = nil, nil
}
