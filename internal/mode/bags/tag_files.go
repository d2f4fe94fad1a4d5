package bags

import (
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"
	"golang.org/x/sync/errgroup"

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
	wanted []*tagFile
	byFile map[*ocfl.ContentFile]*tagFile
}

type tagFile struct {
	*ocfl.ContentFile
	limit int64
	bytes []byte
	// tooLarge says which limit kept the file from being read.
	tooLarge error
}

func (t *tagFiles) want(file *ocfl.ContentFile, limit int64) {
	if file == nil || !file.Node.IsFile() || t.byFile[file] != nil {
		return
	}
	if t.byFile == nil {
		t.byFile = map[*ocfl.ContentFile]*tagFile{}
	}
	t.byFile[file] = &tagFile{ContentFile: file, limit: limit}
	t.wanted = append(t.wanted, t.byFile[file])
}

func (t *tagFiles) readAll(r *load.Reader, jobs int) {
	t.readAhead(r, jobs)
	left := int64(maxTagBytes)
	for _, file := range t.wanted {
		var err error
		switch file.bytes, err = r.ReadContent(file.Node, min(file.limit, left)); {
		case err == nil:
			left = max(left-int64(len(file.bytes)), 0)
		case errors.Is(err, store.ErrLimit) && left < file.limit && left < maxTagBytes:
			file.tooLarge = errTooManyBytes
		case errors.Is(err, store.ErrLimit):
			file.tooLarge = err
		case errors.Is(err, store.ErrDamaged):
			file.SetProblem(ocfl.Problem{Damage: err})
		default:
			r.Fail(file.Node, err)
		}
	}
}

// readAhead reads the many tag files of a long history side by side, since each read may be a request over a network.
// The reader keeps their bytes. Each gets an equal share of the limit, and readAll deals with those that fail.
func (t *tagFiles) readAhead(r *load.Reader, jobs int) {
	const few = 8
	if len(t.wanted) <= few {
		return
	}
	share := maxTagBytes / 4 / int64(len(t.wanted))
	var group errgroup.Group
	group.SetLimit(jobs)
	for _, file := range t.wanted {
		group.Go(func() error {
			defer r.RecoverPanic(file.Node)
			_, err := r.ReadContent(file.Node, min(file.limit, share))
			return err
		})
	}
	_ = group.Wait() // readAll meets the same errors, in order
}

// source gives one version's tag files to package bagit.
type source struct {
	*objectCheck
	version *versionbag.Version
}

func (s source) Read(file int) ([]byte, bool) {
	content := s.version.Files[file]
	switch read := s.tagFiles.byFile[content]; {
	case read != nil && read.tooLarge != nil:
		s.Unchecked(file, read.tooLarge.Error())
	case read != nil && content.Hashed && !versionbag.IsDamaged(content):
		return read.bytes, true
	default: // the file has a finding that says why
		s.block(content, family)
	}
	return nil, false
}

func (s source) Unchecked(file int, reason string) {
	name := s.version.Paths[file]
	at := s.version.At(&bagit.TagFile{File: file}, -1)
	s.Reporter.Report(pastLimit, at, check.Key{name}, "the bag was not fully checked, because of %s: %s", name, reason)
}
