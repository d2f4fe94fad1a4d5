package store

import "io"

// RandomAccess is a [Dir] whose files can be read at any offset. So an archive on it is read in
// place, and need not be copied first.
type RandomAccess interface {
	// OpenAt opens a regular file beneath this directory.
	OpenAt(path string) (FileAt, error)
}

// FileAt is an open regular file that can be read at any offset. It is safe for concurrent use.
type FileAt interface {
	io.ReaderAt
	io.Closer
	// Section streams a part of the file. On a network, that takes fewer requests than ReadAt.
	Section(offset, length int64) io.ReadCloser
	// Info describes the file as it was when it was opened.
	Info() Info
	// Changed reports whether the file was written since it was opened. It is always false on
	// storage where a read of such a file fails with [ErrChanged].
	Changed() bool
}
