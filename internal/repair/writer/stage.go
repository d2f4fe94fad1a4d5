package writer

import (
	"context"
	"encoding/hex"
	"errors"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

const temporaryPrefix = ".ocfl-lint-fix-"

var temporaryName = regexp.MustCompile(`^` + regexp.QuoteMeta(temporaryPrefix) + `[A-Z2-7]{10}-[0-9]+$`)

// IsTemporary reports whether a name is that of a job's temporary file. Those are at the top of the job's directory.
func IsTemporary(name string) bool {
	return strings.HasPrefix(name, temporaryPrefix) && temporaryName.MatchString(name)
}

var (
	errNoDigest    = errors.New("there is no digest to verify it with")
	errWrongDigest = errors.New("the new file has the wrong digest, so its source has changed or a disk is faulty")
)

// add puts a file at a path where nothing is. If it is a copy of another file, it gets that file's mode and time.
func (t *tree) add(path string, content Content, original fs.FileInfo) error {
	switch old, err := t.lstat(path); {
	case err != nil:
		return err
	case old != nil:
		return errExists
	}
	staged, err := t.stage(content, original)
	if err != nil {
		return err
	}
	if original != nil {
		err = t.top.Chtimes(staged, original.ModTime(), original.ModTime())
	}
	if err == nil {
		err = t.rename(staged, path)
	}
	if err != nil {
		_ = t.top.Remove(staged) // the first error says more
	}
	return err
}

// stageVerified is stage for a file of the store, which must come with a digest.
func (t *tree) stageVerified(content Content, like fs.FileInfo) (name string, err error) {
	if !content.Algorithm.IsHash() {
		return "", errNoDigest
	}
	return t.stage(content, like)
}

// stage writes a temporary file, syncs it, and reads it back to verify it. Content without a digest is verified
// against the bytes that were written. The file gets the owner and mode of like, if that is not nil.
func (t *tree) stage(content Content, like fs.FileInfo) (name string, err error) {
	t.count++
	name = t.prefix + strconv.Itoa(t.count)
	written, err := t.write(name, &content, like)
	if err == nil {
		err = t.verify(name, written, content)
	}
	if err != nil {
		_ = t.top.Remove(name) // the first error says more
		return "", err
	}
	return name, nil
}

func (t *tree) write(name string, content *Content, like fs.FileInfo) (fs.FileInfo, error) {
	source, err := content.Open()
	if err != nil {
		return nil, err
	}
	defer source.Close()
	file, err := t.create(name, like)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if content.Algorithm.IsHash() {
		_, err = io.Copy(file, interruptible{t.ctx, source})
	} else {
		content.Algorithm = digest.SHA256
		content.Digest, err = t.digestOf(io.TeeReader(source, file), content.Algorithm)
	}
	if err != nil {
		return nil, err
	}
	if err := file.Sync(); err != nil {
		return nil, err
	}
	if err := file.Close(); err != nil { // NFS may report a failed write only now
		return nil, err
	}
	return t.top.Lstat(name)
}

// create opens a new file. One that replaces nothing gets the owner of the store's directory, and its mode without
// the execute bits.
func (t *tree) create(name string, like fs.FileInfo) (file File, err error) {
	const flags, readWrite, ownerOnly = os.O_WRONLY | os.O_CREATE | os.O_EXCL, 0o666, 0o600
	if like == nil && t.dirMode != likeParent {
		return t.top.OpenFile(name, flags, readWrite)
	}
	keep := ^fs.FileMode(0)
	if like == nil {
		if like, err = t.top.Lstat("."); err != nil {
			return nil, err
		}
		keep = readWrite
	}
	if file, err = t.top.OpenFile(name, flags, ownerOnly); err != nil {
		return nil, err
	}
	if err := copyOwnerAndMode(file, like, like.Mode()&keep); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func (t *tree) verify(path string, info fs.FileInfo, content Content) error {
	file, err := t.openFile(path, info)
	if err != nil {
		return err
	}
	defer file.Close()
	found, err := t.digestOf(file, content.Algorithm)
	if err == nil && !strings.EqualFold(found, content.Digest) {
		return errWrongDigest
	}
	return err
}

// openFile opens the very file that an earlier look at the path found.
func (t *tree) openFile(path string, seen fs.FileInfo) (File, error) {
	file, err := t.top.OpenFile(path, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	opened, err := file.Stat()
	if err == nil && !os.SameFile(seen, opened) {
		err = ErrChanged
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

func (t *tree) digestOf(stream io.Reader, algorithm digest.Algorithm) (string, error) {
	hash := algorithm.New()
	_, err := io.Copy(hash, interruptible{t.ctx, stream})
	return hex.EncodeToString(hash.Sum(nil)), err
}

// interruptible ends the copy of a large file when the run is interrupted.
type interruptible struct {
	ctx context.Context
	io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	return r.Reader.Read(p)
}

func openNothing() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader("")), nil }
