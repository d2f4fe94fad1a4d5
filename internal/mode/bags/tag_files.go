package bags

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// maxTagBytes limits the tag files of all versions of an object together, since they are in memory at once.
const maxTagBytes = 1 << 30

var (
	pastLimit        = catalog.Rule("RUN002")
	unknownAlgorithm = catalog.Rule("RUN006")

	errTooManyBytes = fmt.Errorf("the tag files of its object have more than %s together", humanize.IBytes(maxTagBytes))
)

// tagFiles holds the bytes of an object's tag files.
type tagFiles struct {
	byFile map[*ocfl.ContentFile]tagFile
	size   int64
}

type tagFile struct {
	bytes []byte
	// tooLarge says which limit kept the file from being read.
	tooLarge error
}

func (t *tagFiles) read(r *load.Reader, file *ocfl.ContentFile, limit int64) {
	if _, known := t.byFile[file]; known || file == nil || !file.Node.IsFile() {
		return
	}
	if t.byFile == nil {
		t.byFile = map[*ocfl.ContentFile]tagFile{}
	}
	left := maxTagBytes - t.size
	bytes, err := r.ReadContent(file.Node, min(limit, left))
	t.size += int64(len(bytes))
	switch t.byFile[file] = (tagFile{bytes: bytes}); {
	case err == nil:
	case errors.Is(err, store.ErrLimit) && left < limit:
		t.byFile[file] = tagFile{tooLarge: errTooManyBytes}
	case errors.Is(err, store.ErrLimit):
		t.byFile[file] = tagFile{tooLarge: err}
	case errors.Is(err, store.ErrDamaged):
		file.Problem = &ocfl.Problem{Damage: err}
	default:
		r.Fail(file.Node, err)
	}
}

// source gives one version's tag files to package bagit.
type source struct {
	*objectCheck
	version *versionbag.Version
}

func (s source) Read(file int) ([]byte, bool) {
	content := s.version.Files[file]
	switch read := s.tagFiles.byFile[content]; {
	case versionbag.IsDamaged(content):
		s.block(content, family)
	case read.tooLarge != nil:
		s.Unchecked(file, read.tooLarge.Error())
	case content.Hashed: // if not, it has a finding that says why
		return read.bytes, true
	}
	return nil, false
}

func (s source) Unchecked(file int, reason string) {
	name := s.version.Paths[file]
	at := s.version.At(&bagit.TagFile{File: file}, -1)
	s.Reporter.Report(pastLimit, at, check.Key{name}, "the bag was not fully checked, because of %s: %s", name, reason)
}
