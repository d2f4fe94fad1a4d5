package writer

import (
	"context"
	"io"
	"io/fs"
	"os"
	"time"
)

// Dir has all the operations that this package does on a disk, so that tests can make each of them fail.
// Its methods are those of [os.Root].
type Dir interface {
	Sub(name string) (Dir, error)
	OpenFile(name string, flag int, mode fs.FileMode) (File, error)
	Lstat(name string) (fs.FileInfo, error)
	Mkdir(name string, mode fs.FileMode) error
	Rename(from, to string) error
	Remove(name string) error
	Chtimes(name string, accessed, modified time.Time) error
	io.Closer
}

// File is an open file or directory. Its methods are those of [os.File].
type File interface {
	io.ReadWriteCloser
	Stat() (fs.FileInfo, error)
	ReadDir(n int) ([]fs.DirEntry, error)
	Sync() error
	Chmod(mode fs.FileMode) error
	Chown(user, group int) error
	Fd() uintptr
}

type diskKey struct{}

// WithDisk makes the jobs under a context open their directories with another function than [OpenDir]. It is for tests.
func WithDisk(ctx context.Context, open func(name string) (Dir, error)) context.Context {
	return context.WithValue(ctx, diskKey{}, open)
}

func openDir(ctx context.Context, name string) (Dir, error) {
	if open, found := ctx.Value(diskKey{}).(func(string) (Dir, error)); found {
		return open(name)
	}
	return OpenDir(name)
}

// OpenDir opens a directory of the real file system.
func OpenDir(name string) (Dir, error) { return asDir(os.OpenRoot(name)) }

type osDir struct{ *os.Root }

func asDir(root *os.Root, err error) (Dir, error) {
	if err != nil {
		return nil, err
	}
	return osDir{root}, nil
}

func (d osDir) Sub(name string) (Dir, error) { return asDir(d.OpenRoot(name)) }

func (d osDir) OpenFile(name string, flag int, mode fs.FileMode) (File, error) {
	file, err := d.Root.OpenFile(name, flag, mode)
	if err != nil {
		return nil, err
	}
	return file, nil
}
