package bagit

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Manifest is a payload manifest or a tag manifest (RFC 8493, sections 2.1.3 and 2.2.1).
type Manifest struct {
	TagFile
	// OfPayload is false for a tag manifest.
	OfPayload bool
	// AlgorithmName is normalized, and Algorithm is Unknown if we cannot compute it.
	AlgorithmName string
	Algorithm     digest.Algorithm
	// Entries has one entry for each path.
	Entries []Entry

	// ofFile and ofAbsent hold one more than the index of a path's entry.
	ofFile   []int32
	ofAbsent map[string]int32
}

// Entry is one line of a manifest.
type Entry struct {
	Listing
	// Digest is empty if the line has none that a file could have.
	Digest string
}

// Entry returns the manifest's entry for a path, or nil.
func (m *Manifest) Entry(listing Listing) *Entry {
	var number int32
	if listing.File == Absent {
		number = m.ofAbsent[listing.Path]
	} else if m.ofFile != nil {
		number = m.ofFile[listing.File]
	}
	if number == 0 {
		return nil
	}
	return &m.Entries[number-1]
}

// algorithms holds the algorithms that we can compute, by their normalized names.
var algorithms = map[string]digest.Algorithm{
	"md5": digest.MD5, "sha1": digest.SHA1, "sha224": digest.SHA224, "sha256": digest.SHA256, "sha384": digest.SHA384,
	"sha512": digest.SHA512, "sha512256": digest.SHA512t256, "blake2b": digest.BLAKE2b512,
	"blake2b160": digest.BLAKE2b160, "blake2b256": digest.BLAKE2b256, "blake2b384": digest.BLAKE2b384,
	"blake2b512": digest.BLAKE2b512, "crc32": digest.CRC32,
}

// NormalizeAlgorithm returns the name that an algorithm has in the name of a manifest:
// "sha256" for "SHA-256" (RFC 8493, section 2.4).
func NormalizeAlgorithm(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return -1
	}, strings.ToLower(name))
}

// manifestAlgorithm returns the algorithm as the name of a manifest spells it.
func manifestAlgorithm(path string) (algorithm string, isManifest bool) {
	rest, starts := strings.CutPrefix(strings.TrimPrefix(path, "tag"), "manifest-")
	algorithm, ends := strings.CutSuffix(rest, ".txt")
	return algorithm, starts && ends && algorithm != "" && !strings.Contains(algorithm, "/")
}

const md5sumHint = "md5sum and similar tools write that, and a strict BagIt tool refuses it"

var (
	notNormalized = form{
		kind: "name", message: "must have the algorithm in its name spelt %s",
		hint: "BagIt tools look only for lower-case letters and digits there",
	}
	notEntry = form{
		kind: "line", message: "has the line %s, which is not a digest in hexadecimal, white space and a path",
	}
	wrongLength = form{
		kind: "digest", message: "gives a digest for %s whose length is not that of the manifest's algorithm",
	}
	conflictingEntry = form{kind: "conflict", message: "lists %s twice, with different digests"}
	repeatedEntry    = form{kind: "repeated", message: "lists %s twice", hint: "BagIt 1.0 allows each file only once"}
	repeatedInDraft  = form{"repeated-in-draft", "lists %s twice", "BagIt 1.0 no longer allows that", true}
	asterisk         = form{"asterisk", "has an asterisk before the path %s", md5sumHint, true}
	escapedLine      = form{"escaped", "has a backslash before the digest of %s", md5sumHint, true}
	listsTagManifest = form{kind: "tag-manifest", message: "lists the tag manifest %s, which BagIt 1.0 does not allow"}
	omitsManifest    = form{
		kind: "omits-manifest", message: "does not list the payload manifest %s, which BagIt 1.0 requires",
	}

	unescapeMD5Sum = strings.NewReplacer(`\\`, `\`, `\n`, "\n", `\r`, "\r")
)

func (m *Manifest) parse(b *Bag) {
	m.ofFile = make([]int32, len(b.Paths))
	m.Entries = make([]Entry, 0, min(m.lineCount(), len(b.Paths)))
	paths := pathReader{bag: b, file: &m.TagFile, payload: m.OfPayload}
	for offset, line := range m.lines() {
		value, written, wellFormed := m.splitLine(line, offset, b)
		if !wellFormed {
			m.flaw(notEntry, offset, line)
			m.Partial = true
			continue
		}
		listing, allowed := paths.read(written, offset)
		if !allowed {
			continue
		}
		if m.Algorithm != digest.Unknown && len(value) != m.Algorithm.HexLen() {
			m.flaw(wrongLength, offset, listing.Path)
			value = ""
		}
		m.add(Entry{Listing: listing, Digest: value}, b.Declaration.Version)
	}
}

// splitLine also reads the two forms that md5sum writes (RFC 8493, section 6.1.3).
func (m *Manifest) splitLine(line string, offset int, b *Bag) (value, path string, wellFormed bool) {
	value, path = cutField(line)
	value, escaped := strings.CutPrefix(value, `\`)
	if !digest.IsHex(value) || path == "" || path == "*" {
		return "", "", false
	}
	if path[0] == '*' && b.Find(path) == Absent {
		path = path[1:]
		m.flaw(asterisk, offset, path)
	}
	if escaped {
		path = unescapeMD5Sum.Replace(path)
		m.flaw(escapedLine, offset, path)
	}
	return value, path, true
}

func (m *Manifest) add(entry Entry, version Version) {
	switch earlier := m.Entry(entry.Listing); {
	case earlier == nil:
		m.Entries = append(m.Entries, entry)
		m.index(entry.Listing, int32(len(m.Entries)))
	case !strings.EqualFold(earlier.Digest, entry.Digest):
		m.flaw(conflictingEntry, entry.Offset, entry.Path)
		earlier.Digest = "" // one of the two is wrong for certain, and that is now reported
	case version == V10:
		m.flaw(repeatedEntry, entry.Offset, entry.Path)
	default:
		m.flaw(repeatedInDraft, entry.Offset, entry.Path)
	}
}

func (m *Manifest) index(listing Listing, number int32) {
	if listing.File != Absent {
		m.ofFile[listing.File] = number
		return
	}
	if m.ofAbsent == nil {
		m.ofAbsent = map[string]int32{}
	}
	m.ofAbsent[listing.Path] = number
}

// checkListedManifests applies the two rules that BagIt 1.0 added for tag manifests.
func (m *Manifest) checkListedManifests(all []*Manifest) {
	for _, other := range all {
		switch entry := m.Entry(Listing{File: other.File}); {
		case other.OfPayload && entry == nil && !m.Partial:
			m.flaw(omitsManifest, -1, other.Name)
		case !other.OfPayload && entry != nil:
			m.flaw(listsTagManifest, entry.Offset, other.Name)
			entry.Digest = "" // no file can hold its own digest
		}
	}
}
