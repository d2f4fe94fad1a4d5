package git

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
)

func mayBePointer(size int64) bool { return size >= 100 && size < 1024 }

var pointerTarget = regexp.MustCompile(`(?m)^oid sha256:(\w{64})\s+size (\d+)`)

// followPointer returns the file that a Git LFS pointer stands for, if this
// clone has it, and otherwise the blob as it is.
func (r *Repo) followPointer(path string, blob file) (store.File, error) {
	if !mayBePointer(blob.size) {
		return blob, nil
	}
	data, err := io.ReadAll(blob)
	blob.Close()
	if err != nil {
		return nil, err
	}
	blob.ReadCloser = io.NopCloser(bytes.NewReader(data))
	if !cause.IsLFSPointer(data) {
		return blob, nil
	}
	target := pointerTarget.FindStringSubmatch(string(data))
	oid := target[1]
	size, _ := strconv.ParseInt(target[2], 10, 64) // no file has a size that overflows
	content := r.lfsObject(oid, size)
	if content == nil {
		content = openIfSized(r.workTree, path, size)
	}
	if content == nil {
		return blob, nil
	}
	return file{&verifier{content, sha256.New(), oid}, size}, nil
}

// lfsObject opens LFS's own copy, which is what a push sends, and the only copy
// of a file that the work tree has in another state.
func (r *Repo) lfsObject(oid string, size int64) store.File {
	objects, err := disk.Open(filepath.Join(r.commonDir, "lfs", "objects"))
	if err != nil {
		return nil
	}
	defer objects.Close()
	return openIfSized(objects, oid[:2]+"/"+oid[2:4]+"/"+oid, size)
}

func openIfSized(dir store.Dir, path string, size int64) store.File {
	f, err := dir.Open(path)
	if err != nil {
		return nil
	}
	if f.Info().Size != size {
		f.Close()
		return nil
	}
	return f
}

// verifier proves, in the one pass over a file, that it is what the pointer names.
type verifier struct {
	io.ReadCloser
	hash hash.Hash
	oid  string
}

func (v *verifier) Read(buffer []byte) (int, error) {
	n, err := v.ReadCloser.Read(buffer)
	v.hash.Write(buffer[:n])
	if errors.Is(err, io.EOF) && hex.EncodeToString(v.hash.Sum(nil)) != v.oid {
		err = fmt.Errorf("git holds a Git LFS pointer to other bytes than those on disk, so %w", store.ErrOffline)
	}
	return n, err
}
