package disk

import (
	"errors"
	"io"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// NoCache reads files from the device, and not from the page cache.
type NoCache struct {
	// indirect is set once a file could not be read directly.
	indirect atomic.Bool
}

// Wrap returns a directory of this package, with every file beneath it read in that way.
func (n *NoCache) Wrap(dir store.Dir) store.Dir { return uncachedDir{dir, n} }

// Remark says what was done for files that could not be read directly, or is "" if all could.
func (n *NoCache) Remark() string {
	if n.indirect.Load() {
		return withoutDirectIO
	}
	return ""
}

type uncachedDir struct {
	store.Dir
	mode *NoCache
}

func (d uncachedDir) Sub(path string) (store.Dir, error) {
	sub, err := d.Dir.Sub(path)
	if err != nil {
		return nil, err
	}
	return uncachedDir{sub, d.mode}, nil
}

// OpenAt implements [store.RandomAccess].
func (d uncachedDir) OpenAt(path string) (store.FileAt, error) {
	opened, err := d.Dir.(store.RandomAccess).OpenAt(path)
	if err != nil {
		return nil, err
	}
	file := opened.(*fileAt)
	file.from = bypassCache(file.file, d.mode)
	return file, nil
}

func (d uncachedDir) Open(path string) (store.File, error) {
	file, err := d.OpenAt(path)
	if err != nil {
		return nil, err
	}
	return &uncachedFile{progress{info: file.Info()}, file}, nil
}

type uncachedFile struct {
	progress
	file store.FileAt
}

func (f *uncachedFile) Read(p []byte) (int, error) {
	if f.end != nil || len(p) == 0 {
		return 0, f.end
	}
	n, err := f.file.ReadAt(p, f.offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, err
	}
	return f.advance(n, len(p))
}

func (f *uncachedFile) Close() error { return f.file.Close() }
