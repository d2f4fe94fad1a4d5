//go:build !purego

package disk

import (
	"errors"
	"os"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

const (
	// Without O_NONBLOCK, a pipe in the place of a file would hang the open.
	toRead = unix.O_RDONLY | unix.O_CLOEXEC | unix.O_NONBLOCK | unix.O_NOCTTY
	// A smaller file is read in so few calls that advice would not pay for its own.
	adviseFrom = 1 << 20
	// The kernel breaks a lease after 45 seconds, unless it is set otherwise.
	leaseWait = time.Minute
	leasePoll = 10 * time.Millisecond
)

type file struct {
	progress
	fd int
	// cached is true for a file on a local file system whose path was in the cache.
	cached bool
}

func (d *dir) Open(path string) (_ store.File, err error) {
	flags := toRead
	if !noAccessTimeRefused.Load() {
		flags |= unix.O_NOATIME
	}
	fd, cached := d.openCached(path, flags)
	if !cached {
		if fd, err = d.openFile(path); err != nil {
			return nil, err
		}
	}
	var stat unix.Stat_t
	if !cached || !statLocal(fd, &stat) {
		_, err = uninterrupted(func() (int, error) { return 0, unix.Fstat(fd, &stat) })
	}
	if err == nil && kindOf(stat.Mode) != store.Regular {
		err = store.ErrNotRegular
	}
	if err != nil {
		release(fd)
		return nil, err
	}
	if !cached || flags&unix.O_NOATIME == 0 {
		keepAccessTime(fd)
	}
	if stat.Size >= adviseFrom {
		_ = unix.Fadvise(fd, 0, 0, unix.FADV_SEQUENTIAL) // only advice
	}
	return &file{progress{info: describe(&stat)}, fd, cached}, nil
}

// noAccessTimeRefused is true if O_NOATIME was refused when it was last asked for by itself. Only a file's owner and
// root may ask for it. As a flag of open it saves a call, but it makes the open fail for everyone else.
var noAccessTimeRefused atomic.Bool

// keepAccessTime stops reads from making a file look used, which would defeat storage that moves
// unused files to a slower tier. The call never waits.
func keepAccessTime(fd int) {
	_, _, errno := unix.RawSyscall(unix.SYS_FCNTL, uintptr(fd), unix.F_SETFL, unix.O_NONBLOCK|unix.O_NOATIME)
	if refused := errno != 0; refused != noAccessTimeRefused.Load() {
		noAccessTimeRefused.Store(refused)
	}
}

// OpenAt implements [store.RandomAccess].
func (d *dir) OpenAt(path string) (store.FileAt, error) {
	opened, err := d.Open(path)
	if err != nil {
		return nil, err
	}
	fd := opened.(*file).fd
	_ = unix.SetNonblock(fd, false) // it was only needed for the open
	blocking := os.NewFile(uintptr(fd), path)
	return &fileAt{blocking, blocking, opened.Info()}, nil
}

func (d *dir) openFile(path string) (int, error) {
	fd, err := d.open(path, toRead)
	// Samba or an NFS server holds a lease on the file, and has been told to give it up.
	for waited := time.Duration(0); errors.Is(err, unix.EWOULDBLOCK) && waited < leaseWait; waited += leasePoll {
		time.Sleep(leasePoll)
		fd, err = d.open(path, toRead)
	}
	return fd, err
}

func (f *file) Read(p []byte) (int, error) {
	if f.end != nil || len(p) == 0 {
		return 0, f.end
	}
	if f.cached {
		if n, ok := readCached(f.fd, p); ok {
			return f.advance(n, len(p))
		}
	}
	read := func() (int, error) { return unix.Read(f.fd, p) }
	n, err := uninterrupted(read)
	// Tiered storage can take O_NONBLOCK to mean "do not wait for a recall".
	if errors.Is(err, unix.EAGAIN) && unix.SetNonblock(f.fd, false) == nil {
		n, err = uninterrupted(read)
	}
	if err != nil {
		return 0, err
	}
	return f.advance(n, len(p))
}

func (f *file) Close() error { return closeOnce(&f.fd, f.cached) }
