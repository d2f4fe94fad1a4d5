package archive

import (
	"errors"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

var errChanged = fmt.Errorf("the archive %w", store.ErrChanged)

// Reader reads the entries of one archive file. It is safe for concurrent use.
type Reader struct {
	file store.FileAt
	size int64

	lastLook atomic.Int64 // when the file was last tested for changes, in Unix milliseconds
	written  atomic.Bool
}

// NewReader takes over a file.
func NewReader(file store.FileAt) *Reader { return &Reader{file: file, size: file.Info().Size} }

// Close closes the file.
func (r *Reader) Close() error { return r.file.Close() }

// ReadAt reads the bytes of the archive itself.
func (r *Reader) ReadAt(p []byte, offset int64) (int, error) {
	n, err := r.file.ReadAt(p, offset)
	return n, markReadError(err)
}

// Open opens an entry that is a regular file.
func (r *Reader) Open(e Entry) (_ store.File, err error) {
	if err := unreadable[e.packing]; err != nil {
		return nil, err
	}
	if limit := maxUnpacked(e.packed); e.size > limit {
		return nil, errTooLarge(e.packed, limit)
	}
	var content io.ReadCloser = section{r.file.Section(e.offset, e.packed)}
	switch e.packing {
	case tarSparse:
		if content, err = fillHoles(content); err != nil {
			return nil, err
		}
	case zipStored:
		content = &verified{ReadCloser: content, entry: e}
	case zipDeflated:
		content = &verified{ReadCloser: inflate(content), entry: e}
	default:
	}
	return &file{ReadCloser: content, reader: r, info: e.Info(store.Regular)}, nil
}

// changed reports whether the archive was written to since it was opened. Unless there is a reason
// to suspect that, it looks once a millisecond, and not for each small file.
func (r *Reader) changed(suspected bool) bool {
	if now := time.Now().UnixMilli(); (r.lastLook.Swap(now) != now || suspected) && r.file.Changed() {
		r.written.Store(true)
	}
	return r.written.Load()
}

type file struct {
	io.ReadCloser
	reader *Reader
	info   store.Info
	count  int64
}

func (f *file) Info() store.Info { return f.info }

func (f *file) Read(p []byte) (int, error) {
	n, err := f.ReadCloser.Read(p)
	if f.count += int64(n); err == io.EOF && f.count < f.info.Size {
		err = io.ErrUnexpectedEOF
	}
	if err != nil && f.reader.changed(err != io.EOF) {
		err = errChanged
	}
	return n, err
}

// readError is a failure of the storage beneath an archive. It passes through the readers of zip,
// tar and gzip, and must then not be taken for damage to the archive.
type readError struct{ error }

func (e readError) Unwrap() error { return e.error }

func markReadError(err error) error {
	if err == nil || err == io.EOF { //nolint:errorlint // A wrapped EOF is a read that broke off.
		return err
	}
	return readError{err}
}

func isReadError(err error) bool {
	_, ok := errors.AsType[readError](err)
	return ok
}

// section marks the errors of a stream from storage.
type section struct{ io.ReadCloser }

func (s section) Read(p []byte) (int, error) {
	n, err := s.ReadCloser.Read(p)
	return n, markReadError(err)
}
