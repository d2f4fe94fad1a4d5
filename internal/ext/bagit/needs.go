package bagit

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Needs says what must be read to check a bag.
type Needs struct {
	// TagFiles are those that Open may read.
	TagFiles []NeededFile
	// OfPayload and OfTagFiles are the algorithms of the two kinds of manifest.
	OfPayload, OfTagFiles digest.Set
}

// NeededFile is an index in a bag's paths, with the largest size that may be read.
type NeededFile struct {
	File  int
	Limit int64
}

// NeedsOf goes by the sorted paths of a bag. So the digests can be asked for before any file is read.
func NeedsOf(paths []string) (needs Needs) {
	first, end := payloadRange(paths)
	for file := range first {
		needs.add(file, paths[file])
	}
	for file := end; file < len(paths); file++ {
		needs.add(file, paths[file])
	}
	return needs
}

func (n *Needs) add(file int, path string) {
	spelt, isManifest := manifestAlgorithm(path)
	switch {
	case path == DeclarationName, path == InfoName, path == EarlyInfoName:
		n.TagFiles = append(n.TagFiles, NeededFile{file, MaxInfoSize})
	case path == FetchName, isManifest:
		n.TagFiles = append(n.TagFiles, NeededFile{file, MaxListSize})
	}
	if algorithm := algorithms[NormalizeAlgorithm(spelt)]; isManifest && strings.HasPrefix(path, "tag") {
		n.OfTagFiles = n.OfTagFiles.With(algorithm)
	} else if isManifest {
		n.OfPayload = n.OfPayload.With(algorithm)
	}
}
