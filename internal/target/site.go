// Package target turns the paths that a user gives into places on storage, and
// finds the root or object that each belongs to.
package target

import (
	"path"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
)

// Volume is one open storage: a disk, a bucket, an archive or git's index.
type Volume struct {
	Top store.Dir
	// Name is that of the top directory, if it has one.
	Name string
	// Live is true if the storage can change during a run.
	Live bool
	// WorkTree is true if Top stands for the top of a git work tree.
	WorkTree bool
	// Problems are the entries of an archive that were left out.
	Problems []archive.Problem

	// address is where Top is, from any working directory.
	address string
}

// Site is a place on a volume.
type Site struct {
	Volume *Volume
	// Path leads from the top of the volume, which is "".
	Path string
	// Shown is the place as the user would type it.
	Shown string
}

// Down returns the site at a path beneath this one.
func (s Site) Down(rest string) Site {
	return Site{Volume: s.Volume, Path: slash.Join(s.Path, rest), Shown: Show(s.Shown, rest)}
}

// Name returns the directory's own name, or "".
func (s Site) Name() string {
	if s.Path == "" {
		return s.Volume.Name
	}
	return path.Base(s.Path)
}

// Address spells the site so that it holds from any working directory.
func (s Site) Address() string {
	if s.Volume == nil {
		return s.Shown
	}
	return Show(s.Volume.address, s.Path)
}
