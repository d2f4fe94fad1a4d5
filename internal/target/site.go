package target

import (
	"path"
	"path/filepath"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/layers"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
)

// Volume is one open storage: a disk, a bucket, an archive, layers or git's index.
type Volume struct {
	Top store.Dir
	// Name is that of the top directory, if it has one.
	Name string
	// Live is true if the storage can change during a run.
	Live bool
	// WorkTree is true if Top stands for the top of a git work tree.
	WorkTree bool

	// problems are the entries of an archive, or of layers, that were left out.
	problems []archive.Problem
	// unwrapped is Top as its back end gave it.
	unwrapped store.Dir
	// address is where Top is, from any working directory.
	address string
	// diskTop is the path of Top, if the volume is a disk.
	diskTop string
	// bucket is Top, if the volume is a bucket.
	bucket *s3.Bucket
	// layers is Top, if the volume is a stack of layers.
	layers *layers.Stack
	// archives is set if paths on the volume can lead into archives.
	archives *archiveSet
	// identify returns the [Site.Identity] of a path. If it is nil, the address is used.
	identify func(path string) string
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

// Identity returns a text that is equal for all the addresses of one directory: through a link or a
// bind mount, and after a rename. It can change when a file system is mounted again. So a caller
// that stores it should also store the [Site.Address], and accept a match of either.
func (s Site) Identity() string {
	if s.Volume == nil || s.Volume.identify == nil {
		return s.Address()
	}
	return s.Volume.identify(s.Path)
}

// Same reports whether two sites are one directory.
func Same(a, b Site) bool { return a.Identity() == b.Identity() }

// DiskPath returns the absolute path of a site that lies directly on a disk, with links resolved.
// It returns false for a site in a bucket, an archive, layers or git.
func (s Site) DiskPath() (path string, ok bool) {
	if s.Volume == nil || s.Volume.diskTop == "" || s.InArchive() {
		return "", false
	}
	return filepath.Join(s.Volume.diskTop, s.Path), true
}

// ShowFile returns a file beneath the site as the user would type it. In layers, it names the file's layer.
func (s Site) ShowFile(rest string) string {
	if shown, found := (&Target{Site: s}).ShowInLayer(rest); found {
		return shown
	}
	return Show(s.Shown, rest)
}
