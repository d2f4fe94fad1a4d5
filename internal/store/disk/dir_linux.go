//go:build !purego

package disk

import (
	"errors"
	"io/fs"
	"strings"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

const (
	toList  = unix.O_DIRECTORY | unix.O_CLOEXEC | unix.O_RDONLY
	toEnter = unix.O_DIRECTORY | unix.O_CLOEXEC | unix.O_PATH
)

// dir is a raw descriptor: an [os.File] would cost several more system calls.
type dir struct {
	// inUse keeps Close from freeing the descriptor's number under a call.
	inUse sync.RWMutex
	fd    int
	local bool

	listing sync.Mutex // guards the descriptor's position
	listed  bool
	denied  error // why the descriptor can only be entered, or nil
}

func openTop(path string) (store.Dir, error) {
	// Go opens its poller for the first timer, and dies if no descriptor is left by then.
	time.AfterFunc(time.Hour, func() {}).Stop()
	return newDir(func(flags int) (int, error) {
		return uninterrupted(func() (int, error) { return unix.Open(path, flags, 0) })
	})
}

func newDir(open func(flags int) (int, error)) (store.Dir, error) {
	var denied error
	fd, err := open(toList)
	if errors.Is(err, unix.EACCES) {
		denied = err
		fd, err = open(toEnter)
	}
	if err != nil {
		return nil, err
	}
	return &dir{fd: fd, denied: denied, local: isLocal(fd)}, nil
}

func (d *dir) Sub(path string) (store.Dir, error) {
	if fd, ok := d.openCached(path, toList); ok {
		return &dir{fd: fd, local: true}, nil
	}
	return newDir(func(flags int) (int, error) { return d.open(path, flags) })
}

func (d *dir) openCached(path string, flags int) (fd int, ok bool) {
	if !d.local || !plain(path) {
		return -1, false
	}
	d.inUse.RLock()
	defer d.inUse.RUnlock()
	return openCached(d.fd, path, flags)
}

func (d *dir) open(path string, flags int) (int, error) {
	if !plain(path) {
		return -1, errBadPath
	}
	d.inUse.RLock()
	defer d.inUse.RUnlock()
	return openBeneath(d.fd, path, flags)
}

func (d *dir) Stat(path string) (store.Info, error) {
	if !plain(path) {
		return store.Info{}, errBadPath
	}
	d.inUse.RLock()
	defer d.inUse.RUnlock()
	slash := strings.LastIndexByte(path, '/')
	if slash < 0 {
		return statName(d.fd, path)
	}
	parent, err := openBeneath(d.fd, path[:slash], toEnter)
	if err != nil {
		return store.Info{}, err
	}
	defer release(parent)
	return statName(parent, path[slash+1:])
}

// Refresh has nothing to forget.
func (d *dir) Refresh() {}

func (d *dir) Close() error {
	d.inUse.Lock()
	defer d.inUse.Unlock()
	return closeOnce(&d.fd, d.local)
}

func closeOnce(fd *int, local bool) error {
	open := *fd
	*fd = -1
	switch {
	case open < 0:
		return fs.ErrClosed
	case local:
		return closeLocal(open)
	default:
		return unix.Close(open)
	}
}

// release closes a descriptor that nothing was read from.
func release(fd int) { _ = unix.Close(fd) }

// uninterrupted repeats a system call that a signal broke into, as happens on
// network and FUSE file systems.
func uninterrupted(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
