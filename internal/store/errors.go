package store

import (
	"errors"
	"io/fs"
)

// Errors that decide the code of a finding. Storage wraps them with the details.
var (
	// ErrOffline means that the bytes exist but are not at hand, as in cold storage.
	ErrOffline = errors.New("the content is not at hand")
	// ErrLimit means that the input is past one of the stated limits.
	ErrLimit = errors.New("past a limit")
	// ErrDamaged means that the storage's own checksum refutes the bytes. Read
	// returns it in place of io.EOF, after all the bytes that could be had.
	ErrDamaged = errors.New("damaged in storage")
	// ErrChanged means that the file was replaced while it was read.
	ErrChanged = errors.New("changed while it was read")
)

// Errors for a path that is there, but is the wrong kind of thing.
var (
	ErrNotDirectory = Because(fs.ErrNotExist, "not a directory")
	ErrNotRegular   = errors.New("not a regular file")
)

// Because returns an error that matches kind, and says only the reason.
func Because(kind error, reason string) error { return &reasoned{kind, reason} }

type reasoned struct {
	kind   error
	reason string
}

func (e *reasoned) Error() string { return e.reason }
func (e *reasoned) Unwrap() error { return e.kind }

// WithoutPath drops the name of a file from an error of package os, for a
// caller that names it in its own way.
func WithoutPath(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return failure.Err
	}
	return err
}

// LayersError says that a directory or an archive is one layer of a store, or holds such layers.
type LayersError struct {
	// Address names all the layers together.
	Address string
}

func (*LayersError) Error() string { return "layers of a store cannot be checked one by one" }
