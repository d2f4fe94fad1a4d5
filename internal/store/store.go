package store

import "io"

// Dir is an open directory. Its methods are safe for concurrent use, and what
// they return stays usable after it is closed.
//
// A path is relative to the directory, is joined by "/", and has no empty, "."
// or ".." element. A path that is not there gives an error that matches
// [io/fs.ErrNotExist]. Errors say what went wrong and leave the path out, since
// the finding names it.
type Dir interface {
	// List returns all the entries, sorted by the bytes of their names, or an
	// error: never a part of them. The caller must not change the slice.
	List() ([]Entry, error)
	// Sub opens a directory beneath this one.
	Sub(path string) (Dir, error)
	// Open opens a regular file beneath this directory.
	Open(path string) (File, error)
	// Stat describes what is at path without opening it.
	Stat(path string) (Info, error)
	// Refresh forgets what is cached about this directory and all beneath it,
	// so that later calls on it see the storage as it is now.
	Refresh()
	// Close releases the directory.
	Close() error
}

// File is an open regular file. Read gives [io.EOF] only after the last byte: a
// read that breaks off gives another error.
type File interface {
	io.ReadCloser
	// Info describes the file as it was when it was opened.
	Info() Info
}

// Kind says what a directory entry is.
type Kind uint8

// The kinds of entry.
const (
	Regular Kind = iota
	Directory
	Symlink
	Special // a pipe, a socket or a device
)

// Entry is one name in a directory.
type Entry struct {
	Name string
	Kind Kind
}

// Info describes a file.
type Info struct {
	Size int64
	// Stamp changes when the file is written. It is zero on storage that cannot
	// change during a run.
	Stamp int64
	// Modified is when the file was last written, in Unix seconds, or zero if that is not known.
	Modified   int64
	Kind       Kind
	HardLinked bool
}
