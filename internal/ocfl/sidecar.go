package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Seal is a file with the sidecar that states its digest. Inventories and all
// the registries are sealed alike.
type Seal struct {
	// File is the sealed file. The zero Seal, for a file that was not read, has none.
	File *Node
	// Wanted is the algorithm that the sidecar must have, or Unknown if any will do.
	Wanted digest.Algorithm
	// Sidecar is in the wanted algorithm if there is such a one, or else in
	// another. Its Node is nil if there is none at all.
	Sidecar Sidecar
	// Sums are the file's own, in the sidecar's algorithm.
	Sums digest.Sums
	// Cause is why they do not match, if the bytes show it.
	Cause cause.Cause

	pending *digest.Pending
	raw     []byte
}

// Sidecar is a sidecar file, split into the parts that it should have.
type Sidecar struct {
	ShortFile
	Algorithm digest.Algorithm
	Encoding  jsondoc.Encoding
	// Digest is the text before the first blank or line break, and Rest is what follows
	// the blanks after it, without one final line ending.
	Digest, Rest string
}

// Agrees reports whether two sidecars state the same digest.
func (s *Sidecar) Agrees(other *Sidecar) bool {
	return s.Read && other.Read && digest.IsHex(s.Digest) && strings.EqualFold(s.Digest, other.Digest)
}

// Compared reports whether the sidecar states a digest that the file could be held against.
func (s *Seal) Compared() bool { return s.Sidecar.Read && digest.IsHex(s.Sidecar.Digest) }

// Holds reports whether the sidecar states the file's digest.
func (s *Seal) Holds() bool { return s.Sums.Matches(s.Sidecar.Algorithm, s.Sidecar.Digest) }

// Broken reports whether the sidecar states another digest than the file's.
func (s *Seal) Broken() bool { return s.Compared() && !s.Holds() }

// findSidecar prefers the wanted algorithm, and then the strongest.
func findSidecar(dir *Node, name string, wanted digest.Algorithm) (found *Node, algorithm digest.Algorithm) {
	for node := range dir.Entries() {
		a := sidecarAlgorithm(node.Name(), name)
		if a.IsHash() && !node.IsDir() && (found == nil || a == wanted || a < algorithm && algorithm != wanted) {
			found, algorithm = node, a
		}
	}
	return found, algorithm
}

func sidecarAlgorithm(candidate, sealed string) digest.Algorithm {
	if suffix, ok := strings.CutPrefix(candidate, sealed); ok && strings.HasPrefix(suffix, ".") {
		return digest.Lookup(suffix[1:])
	}
	return digest.Unknown
}

func (r *reader) readSidecar(dir *Node, name string, wanted digest.Algorithm) Sidecar {
	node, algorithm := findSidecar(dir, name, wanted)
	sidecar := Sidecar{ShortFile: r.readShort(node), Algorithm: algorithm}
	sidecar.split()
	return sidecar
}

func (s *Sidecar) split() {
	text, encoding := jsondoc.Decode(s.Text)
	line, ended := strings.CutSuffix(string(text), "\n")
	if ended {
		line = strings.TrimSuffix(line, "\r")
	}
	s.Encoding, s.Digest = encoding, line
	if blank := strings.IndexAny(line, " \t\r\n"); blank >= 0 {
		s.Digest, s.Rest = line[:blank], strings.TrimLeft(line[blank:], " \t")
	}
}

// startSeal reads the sidecar of a file in dir and sets the pool to work on the
// file's bytes, which must stay unchanged until the seal is finished.
func (r *reader) startSeal(dir, file *Node, raw []byte, wanted digest.Algorithm) Seal {
	seal := r.readSeal(dir, file, wanted)
	seal.start(r.pool, raw)
	return seal
}

func (r *reader) readSeal(dir, file *Node, wanted digest.Algorithm) Seal {
	if !wanted.IsHash() {
		wanted = digest.Unknown
	}
	return Seal{File: file, Wanted: wanted, Sidecar: r.readSidecar(dir, file.Name(), wanted)}
}

func (s *Seal) start(pool *digest.Pool, raw []byte) {
	if s.Compared() {
		s.raw, s.pending = raw, pool.Start(raw, digest.Set(0).With(s.Sidecar.Algorithm))
	}
}

func (s *Seal) ready() bool { return s.pending == nil || s.pending.Ready() }

// finish waits for the digest, and looks into a mismatch.
func (s *Seal) finish() {
	if s.pending == nil {
		return
	}
	s.Sums = s.pending.Wait()
	if !s.Holds() {
		autopsy := cause.ExamineBytes(s.raw, s.Sums.Algorithms())
		s.Sums, s.Cause = autopsy.Sums, autopsy.Explain(s.Sidecar.Algorithm, s.Sidecar.Digest)
	}
	s.pending, s.raw = nil, nil
}

// readSealedJSON reads a JSON file with its sidecar.
func (r *reader) readSealedJSON(dir *Node, name string, wanted digest.Algorithm) (Document, Seal) {
	document, raw := r.readJSON(dir, name)
	if document.Doc == nil {
		return document, Seal{}
	}
	seal := r.startSeal(dir, document.Node, raw, wanted)
	seal.finish()
	return document, seal
}
