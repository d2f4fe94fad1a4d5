package disk

import (
	"io"
	"os"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// fileAt is a [store.FileAt] on a disk.
type fileAt struct {
	file *os.File
	// from is the file, or a reader that goes around the page cache.
	from io.ReaderAt
	info store.Info
}

// NewFileAt takes over an open file.
func NewFileAt(file *os.File) (store.FileAt, error) {
	stat, err := file.Stat()
	if err != nil {
		file.Close()
		return nil, store.WithoutPath(err)
	}
	return &fileAt{file, file, store.Info{Size: stat.Size(), Stamp: stat.ModTime().UnixNano()}}, nil
}

func (f *fileAt) ReadAt(p []byte, offset int64) (int, error) {
	n, err := f.from.ReadAt(p, offset)
	return n, store.WithoutPath(err)
}

func (f *fileAt) Section(offset, length int64) io.ReadCloser {
	return io.NopCloser(io.NewSectionReader(f, offset, length))
}

func (f *fileAt) Info() store.Info { return f.info }

func (f *fileAt) Changed() bool {
	now, err := f.file.Stat()
	return err == nil && (now.Size() != f.info.Size || now.ModTime().UnixNano() != f.info.Stamp)
}

func (f *fileAt) Close() error { return store.WithoutPath(f.file.Close()) }
