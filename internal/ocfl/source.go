package ocfl

import (
	"io"
	"path"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Source is an open directory with its listing.
type Source struct {
	Dir     store.Dir
	Entries []store.Entry
	// Name is the directory's own name, if it has one.
	Name string
	// VolumeTop is true at the top of an archive or a bucket. Name is then that of the archive or the bucket.
	VolumeTop bool
	// WorkTreeTop is set where the caller knows what the listing cannot show:
	// that the directory is the top of a git work tree.
	WorkTreeTop bool

	opened bool
}

// OpenSource opens and lists the directory at a path, where "" is parent itself.
func OpenSource(parent store.Dir, at string) (source Source, err error) {
	source.Dir = parent
	if at != "" {
		if source.Dir, err = parent.Sub(at); err != nil {
			return Source{}, err
		}
		source.Name, source.opened = path.Base(at), true
	}
	if source.Entries, err = source.Dir.List(); err != nil {
		source.Close()
		return Source{}, err
	}
	return source, nil
}

// Close releases what OpenSource opened.
func (s Source) Close() {
	if s.opened {
		_ = s.Dir.Close() // nothing was written, so nothing can be lost
	}
}

// List returns the entries of the directory at a path.
func List(parent store.Dir, at string) ([]store.Entry, error) {
	source, err := OpenSource(parent, at)
	source.Close()
	return source.Entries, err
}

// Fill appends to a buffer until it is full or the file ends.
func Fill(file io.Reader, buffer []byte) ([]byte, error) {
	for len(buffer) < cap(buffer) {
		n, err := file.Read(buffer[len(buffer):cap(buffer)])
		buffer = buffer[:len(buffer)+n]
		if err == io.EOF { // a wrapped EOF is a read that broke off
			break
		}
		if err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}
