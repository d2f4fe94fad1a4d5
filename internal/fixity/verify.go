package fixity

import (
	"bytes"
	"errors"
	"io"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Verifier hashes the listed files of what was just loaded. It is safe for concurrent use.
type Verifier struct {
	Pool *digest.Pool
	// NoFixity leaves all content unread. A renamed file is then found only by its name.
	// A file that a mode has already read, with ReadContent, is still verified.
	NoFixity bool
}

// Request asks for one more digest of a file, from the same read. Call it between loading and verifying.
// Afterwards file.Sums() has the digest, if file.Hashed is true.
func Request(file *ocfl.ContentFile, algorithm digest.Algorithm) {
	file.Request(algorithm)
}

// Object verifies an object's content, and the files that its extensions list.
func (v *Verifier) Object(r *load.Reader, o *ocfl.Object) {
	v.hash(r, &o.Content)
	if len(o.Content.Absent) > 0 {
		v.findRenamed(r, &o.Content, filesInVersions(o))
	}
	v.Extensions(r, o.Extensions...)
}

// Extensions verifies the files that extensions list, such as the schemas in a schema registry.
func (v *Verifier) Extensions(r *load.Reader, extensions ...*ocfl.Extension) {
	for _, e := range extensions {
		v.hash(r, &e.Content)
		if len(e.Content.Absent) > 0 {
			v.findRenamed(r, &e.Content, e.ContentDir.Descendants())
		}
	}
}

func (v *Verifier) hash(r *load.Reader, index *ocfl.ContentIndex) {
	if v.NoFixity && !r.HasKept() || len(index.Files) == 0 {
		return
	}
	// The tree's order keeps the files of a directory together, which saves seeks on a disk.
	files := make([]*ocfl.ContentFile, 0, len(index.Files))
	for node := range r.Top().Descendants() {
		if file := node.ContentFile; index.Has(file) && node.IsFile() && !node.Unread && file.Algorithms() != 0 {
			files = append(files, file)
		}
	}
	if v.NoFixity {
		files = slices.DeleteFunc(files, func(file *ocfl.ContentFile) bool { return r.Kept(file.Node) == nil })
	}
	v.Pool.Hash(&batch{reader: r, files: files})

	examineFailed(r, files)
	for _, file := range files {
		if file.Hashed {
			index.FilesRead++
			index.BytesRead += file.Size()
		}
	}
}

func failsAny(file *ocfl.ContentFile) bool {
	return file.Hashed && !file.Sound &&
		slices.ContainsFunc(file.Expected(), func(e ocfl.ExpectedDigest) bool { return file.Fails(&e) })
}

func meetsSomeManifest(file *ocfl.ContentFile) bool {
	return slices.ContainsFunc(file.Expected(), func(e ocfl.ExpectedDigest) bool { return !e.Fixity && file.Meets(&e) })
}

// batch presents content files to the pool.
type batch struct {
	reader       *load.Reader
	files        []*ocfl.ContentFile
	ignoreErrors bool
}

func (b *batch) Len() int { return len(b.files) }

func (b *batch) Open(i int) (io.ReadCloser, int64, digest.Set, error) {
	if data := b.reader.Kept(b.files[i].Node); data != nil {
		return io.NopCloser(bytes.NewReader(data)), int64(len(data)), b.files[i].Algorithms(), nil
	}
	file, err := b.reader.Open(b.files[i].Node)
	if err != nil {
		return nil, 0, 0, err
	}
	return file, file.Info().Size, b.files[i].Algorithms(), nil
}

func (b *batch) Done(i int, sums digest.Sums, err error) {
	switch file := b.files[i]; {
	case err == nil:
		file.SetSums(sums)
	case errors.Is(err, store.ErrDamaged):
		file.SetProblem(ocfl.Problem{Damage: err})
	case !b.ignoreErrors:
		b.reader.Fail(file.Node, err)
	}
}

func examineFailed(r *load.Reader, files []*ocfl.ContentFile) {
	first := slices.IndexFunc(files, failsAny)
	if first < 0 {
		return
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, file := range files[first:] {
		if failsAny(file) {
			group.Go(func() error { examine(r, file); return nil })
		}
	}
	_ = group.Wait() // none returns an error
}

// examine reads a failed file again, and finds the cause. This read does not use the vector kernels,
// so its digests replace those of the first read.
func examine(r *load.Reader, file *ocfl.ContentFile) {
	defer r.RecoverPanic(file.Node)
	debuglog.From(r.Context()).Debug("reading a file again, to confirm a mismatch and find its cause", "file",
		file.Path())
	file.Hashed = false
	diagnosis, err := diagnose(r, file)
	if err != nil {
		r.Fail(file.Node, err)
		return
	}
	file.SetSums(diagnosis.Sums)
	if diagnosis.LFSPointer && !meetsSomeManifest(file) {
		file.Hashed = false
		r.Fail(file.Node, ocfl.ErrLFSPointer)
	}
	for i := range file.Expected() {
		if expected := &file.Expected()[i]; file.Fails(expected) {
			expected.Cause = diagnosis.Explain(expected.Algorithm, expected.Value)
		}
	}
}

func diagnose(r *load.Reader, file *ocfl.ContentFile) (*cause.Diagnosis, error) {
	stream, err := r.Open(file.Node)
	if err != nil {
		return nil, err
	}
	defer stream.Close()
	return cause.Examine(r.Context(), stream, file.Algorithms())
}
