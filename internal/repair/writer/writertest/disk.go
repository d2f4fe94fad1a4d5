// Package writertest has a disk for tests, on which any one operation of package writer can be made to fail.
package writertest

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"sync"
	"syscall"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
)

// Failure is a way in which an operation fails.
type Failure string

// The failures.
const (
	// Error fails one operation, which has no effect.
	Error Failure = "error"
	// LateError fails one operation after it took effect, as a network file system may.
	LateError Failure = "late error"
	// FullDisk fails one operation and each later one that needs space. A write that fails leaves half its bytes.
	FullDisk Failure = "full disk"
	// Kill fails one operation and all later ones, so the disk stays as a killed process would leave it.
	Kill Failure = "kill"
)

// Failures lists them all.
var Failures = []Failure{Error, LateError, FullDisk, Kill}

// Operation is one call to the disk. Path is absolute. For a rename it is the new name, and From is the old one.
type Operation struct{ Name, Path, From string }

// Disk passes operations on to the real file system, except for syncs, which would only slow a test.
// The zero value never fails.
type Disk struct {
	// Failure strikes at the operation with the number At, counted from 0.
	Failure Failure
	At      int
	// Before, if set, is called before each operation.
	Before func(Operation)
	// Log has the operations so far.
	Log []Operation

	mutex sync.Mutex
}

var errKilled = errors.New("killed")

// HasFailed reports whether the operation that was to fail has been reached.
func (d *Disk) HasFailed() bool { return d.Failure != "" && len(d.Log) > d.At }

// run carries out an operation, or fails it. If a write fails, it is told to write only a part.
func (d *Disk) run(op Operation, call func(partly bool) error) error {
	if d.Before != nil {
		d.Before(op)
	}
	d.mutex.Lock()
	number := len(d.Log)
	d.Log = append(d.Log, op)
	d.mutex.Unlock()

	var err error
	needsSpace := op.Name == "write" || op.Name == "create" || op.Name == "mkdir"
	switch {
	case d.Failure == LateError && number == d.At:
		return errors.Join(call(false), syscall.EIO)
	case d.Failure == Error && number == d.At:
		err = syscall.EIO
	case d.Failure == FullDisk && (number == d.At || number > d.At && needsSpace):
		err = syscall.ENOSPC
	case d.Failure == Kill && number >= d.At:
		err = errKilled
	default:
		return call(false)
	}
	if op.Name == "write" && number == d.At {
		_ = call(true)
	}
	return err
}

// get is run for an operation with a result.
func get[T any](d *Disk, name, path string, call func() (T, error)) (result T, err error) {
	err = d.run(Operation{Name: name, Path: path}, func(bool) (err error) {
		result, err = call()
		return err
	})
	return result, err
}

func (d *Disk) do(name, path string, call func() error) error {
	return d.run(Operation{Name: name, Path: path}, func(bool) error { return call() })
}

// In returns a context under which all jobs use this disk.
func (d *Disk) In(ctx context.Context) context.Context {
	return writer.WithDisk(ctx, func(name string) (writer.Dir, error) {
		return d.openDir(name, func() (writer.Dir, error) { return writer.OpenDir(name) })
	})
}

func (d *Disk) openDir(path string, open func() (writer.Dir, error)) (writer.Dir, error) {
	opened, err := get(d, "open", path, open)
	if err != nil {
		return nil, err
	}
	return dir{opened, d, path}, nil
}

type dir struct {
	writer.Dir
	disk *Disk
	path string
}

func (d dir) join(name string) string { return filepath.Join(d.path, name) }

func (d dir) Sub(name string) (writer.Dir, error) {
	return d.disk.openDir(d.join(name), func() (writer.Dir, error) { return d.Dir.Sub(name) })
}

func (d dir) OpenFile(name string, flag int, mode fs.FileMode) (writer.File, error) {
	op := "open"
	if flag&syscall.O_CREAT != 0 {
		op = "create"
	}
	opened, err := get(d.disk, op, d.join(name), func() (writer.File, error) {
		return d.Dir.OpenFile(name, flag, mode)
	})
	if err != nil {
		return nil, err
	}
	return file{opened, d.disk, d.join(name)}, nil
}

func (d dir) Lstat(name string) (fs.FileInfo, error) {
	return get(d.disk, "stat", d.join(name), func() (fs.FileInfo, error) { return d.Dir.Lstat(name) })
}

func (d dir) Mkdir(name string, mode fs.FileMode) error {
	return d.disk.do("mkdir", d.join(name), func() error { return d.Dir.Mkdir(name, mode) })
}

func (d dir) Rename(from, to string) error {
	op := Operation{Name: "rename", Path: d.join(to), From: d.join(from)}
	return d.disk.run(op, func(bool) error { return d.Dir.Rename(from, to) })
}

func (d dir) Remove(name string) error {
	return d.disk.do("remove", d.join(name), func() error { return d.Dir.Remove(name) })
}

func (d dir) Chtimes(name string, accessed, modified time.Time) error {
	return d.disk.do("chtimes", d.join(name), func() error { return d.Dir.Chtimes(name, accessed, modified) })
}

type file struct {
	writer.File
	disk *Disk
	path string
}

func (f file) Read(p []byte) (int, error) {
	return get(f.disk, "read", f.path, func() (int, error) { return f.File.Read(p) })
}

func (f file) Write(p []byte) (n int, err error) {
	err = f.disk.run(Operation{Name: "write", Path: f.path}, func(partly bool) (err error) {
		if partly {
			p = p[:len(p)/2]
		}
		n, err = f.File.Write(p)
		return err
	})
	return n, err
}

// Close always releases the file and its lock, as the end of a process does.
func (f file) Close() error {
	err := f.File.Close()
	return f.disk.do("close", f.path, func() error { return err })
}

func (f file) Stat() (fs.FileInfo, error) { return get(f.disk, "stat", f.path, f.File.Stat) }

func (f file) ReadDir(n int) ([]fs.DirEntry, error) {
	return get(f.disk, "list", f.path, func() ([]fs.DirEntry, error) { return f.File.ReadDir(n) })
}

func (f file) Sync() error { return f.disk.do("sync", f.path, func() error { return nil }) }

func (f file) Chmod(mode fs.FileMode) error {
	return f.disk.do("chmod", f.path, func() error { return f.File.Chmod(mode) })
}

func (f file) Chown(user, group int) error {
	return f.disk.do("chown", f.path, func() error { return f.File.Chown(user, group) })
}
