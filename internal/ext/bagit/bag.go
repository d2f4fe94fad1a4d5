package bagit

import (
	"fmt"
	"slices"
	"strings"
)

// The names in a bag's base directory.
const (
	DeclarationName = "bagit.txt"
	InfoName        = "bag-info.txt"
	EarlyInfoName   = "package-info.txt"
	FetchName       = "fetch.txt"
	PayloadPrefix   = "data/"
)

// The limits of what is read.
const (
	// MaxListSize is the largest manifest or fetch.txt, in bytes.
	MaxListSize = 1 << 30
	// MaxInfoSize is the largest bagit.txt or bag-info.txt, in bytes.
	MaxInfoSize = 16 << 20
	// MaxLines is the most lines in one tag file.
	MaxLines = 10_000_000
	// MaxManifests is the most payload and tag manifests in one bag.
	MaxManifests = 64
)

// Bag is a bag with its tag files parsed.
type Bag struct {
	// Paths are those of all its files, from the base directory, and sorted.
	Paths       []string
	Declaration Declaration
	// Manifests holds the payload manifests, and then the tag manifests.
	Manifests []*Manifest
	// Info and Fetch are nil if the bag has no such file.
	Info  *Info
	Fetch *Fetch

	source     Source
	decomposed map[string]int
}

// Source gives access to a bag's files, by their index in its paths.
type Source interface {
	// Read returns all of a file, which must not change afterwards. It returns false if
	// the file could not be read or is damaged, and must itself report why.
	Read(file int) ([]byte, bool)
	// Unchecked is told that a file is past a limit of this package.
	Unchecked(file int, reason string)
}

// Open reads the tag files of a bag. The paths must be sorted. It returns nil if
// bagit.txt is not among them.
func Open(paths []string, source Source) *Bag {
	b := &Bag{Paths: paths, source: source}
	d := &b.Declaration
	if d.TagFile = b.tagFile(DeclarationName); d.File == Absent {
		return nil
	}
	if b.read(&d.TagFile) {
		d.parse()
	}
	if d.charset.unsupported {
		source.Unchecked(d.File, "it names the encoding "+d.charset.name+", which ocfl-lint cannot decode")
	}
	b.readManifests()
	if file := b.tagFile(b.InfoName()); file.File != Absent {
		if b.Info = (&Info{TagFile: file}); b.read(&b.Info.TagFile) {
			b.Info.parse(d.Version)
		}
	}
	if file := b.tagFile(FetchName); file.File != Absent {
		if b.Fetch = (&Fetch{TagFile: file}); b.read(&b.Fetch.TagFile) {
			b.Fetch.parse(b)
		}
	}
	return b
}

// InfoName returns the name that the bag's version gives to its file of metadata.
func (b *Bag) InfoName() string {
	if b.Declaration.Version.before(V096) {
		return EarlyInfoName
	}
	return InfoName
}

// Payload returns the range of Paths that lies in the payload directory.
func (b *Bag) Payload() (first, end int) {
	return payloadRange(b.Paths)
}

func payloadRange(paths []string) (first, end int) {
	first, _ = slices.BinarySearch(paths, PayloadPrefix)
	end, _ = slices.BinarySearch(paths, "data0") // "0" follows "/" in ASCII
	return first, end
}

// PayloadManifests returns the manifests that are not tag manifests.
func (b *Bag) PayloadManifests() []*Manifest {
	if end := slices.IndexFunc(b.Manifests, func(m *Manifest) bool { return !m.OfPayload }); end >= 0 {
		return b.Manifests[:end]
	}
	return b.Manifests
}

// IsStandard reports whether a path is that of a tag file which BagIt itself defines.
func (b *Bag) IsStandard(path string) bool {
	_, isManifest := manifestAlgorithm(path)
	return isManifest || path == DeclarationName || path == FetchName || path == b.InfoName()
}

func (b *Bag) tagFile(name string) TagFile { return TagFile{Name: name, File: b.Find(name)} }

// read decodes a tag file, and reports whether it has text to parse. Without
// bagit.txt, neither the encoding nor the rules of the other files are known.
func (b *Bag) read(t *TagFile) bool {
	t.Partial = true
	d := &b.Declaration
	if t != &d.TagFile && (d.Doc == nil || d.charset.unsupported) {
		return false
	}
	raw, ok := b.source.Read(t.File)
	if !ok {
		return false
	}
	d.charset.decode(t, raw)
	if t.lineCount() > MaxLines {
		b.source.Unchecked(t.File, fmt.Sprintf("it has more than %d lines", MaxLines))
		t.Doc, t.Flaws = nil, nil
		return false
	}
	t.Partial = false
	return true
}

func (b *Bag) readManifests() {
	_, payloadEnd := b.Payload()
	for file := payloadEnd; file < len(b.Paths); file++ { // "manifest" and "tagmanifest" sort after "data"
		spelt, isManifest := manifestAlgorithm(b.Paths[file])
		if !isManifest {
			continue
		}
		if len(b.Manifests) == MaxManifests {
			b.source.Unchecked(file, fmt.Sprintf("its bag has more than %d manifests", MaxManifests))
			break
		}
		b.Manifests = append(b.Manifests, b.readManifest(file, spelt))
	}
	for _, m := range b.Manifests {
		if !m.OfPayload && b.Declaration.Version == V10 {
			m.checkListedManifests(b.Manifests)
		}
	}
}

func (b *Bag) readManifest(file int, spelt string) *Manifest {
	m := &Manifest{TagFile: TagFile{Name: b.Paths[file], File: file}, AlgorithmName: NormalizeAlgorithm(spelt)}
	m.OfPayload, m.Algorithm = !strings.HasPrefix(m.Name, "tag"), algorithms[m.AlgorithmName]
	if b.read(&m.TagFile) {
		if spelt != m.AlgorithmName && m.Algorithm.IsHash() {
			m.flaw(notNormalized, -1, m.AlgorithmName)
		}
		m.parse(b)
	}
	return m
}
