//go:build !purego

package disk

import (
	"errors"
	"io/fs"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// openat2Refused is set on kernels before 5.6, and in sandboxes that filter the call.
var openat2Refused atomic.Bool

// openBeneath opens a plain path without following a link in any element. Such a
// path cannot lead out, so RESOLVE_BENEATH and its system-wide lock are not needed.
func openBeneath(parent int, path string, flags int) (int, error) {
	if strings.IndexByte(path, '/') < 0 || openat2Refused.Load() {
		return openByElements(parent, path, flags)
	}
	how := unix.OpenHow{Flags: uint64(flags), Resolve: unix.RESOLVE_NO_SYMLINKS}
	fd, refusal := unix.Openat2(parent, path, &how)
	if refusal == nil || errors.Is(refusal, unix.ENOENT) {
		return fd, refusal
	}
	// The slow way takes a path of any length, and tells better what is wrong.
	fd, err := openByElements(parent, path, flags)
	if err == nil && (errors.Is(refusal, unix.ENOSYS) || errors.Is(refusal, unix.EPERM)) {
		openat2Refused.Store(true)
	}
	return fd, err
}

func openByElements(top int, path string, flags int) (int, error) {
	for parent := top; ; {
		name, rest, more := strings.Cut(path, "/")
		how := flags
		if more {
			how = toEnter
		}
		fd, err := openName(parent, name, how)
		if parent != top {
			release(parent)
		}
		if err != nil || !more {
			return fd, err
		}
		parent, path = fd, rest
	}
}

func openName(parent int, name string, flags int) (int, error) {
	fd, err := uninterrupted(func() (int, error) { return unix.Openat(parent, name, flags|unix.O_NOFOLLOW, 0) })
	switch {
	case errors.Is(err, unix.ELOOP):
		err = errLink
	case errors.Is(err, unix.ENXIO): // a socket
		err = store.ErrNotRegular
	case errors.Is(err, unix.ENAMETOOLONG):
		err = errLongName
	case errors.Is(err, unix.ENOTDIR):
		err = store.ErrNotDirectory
		if info, _ := statName(parent, name); info.Kind == store.Symlink {
			err = errLink
		}
	}
	return fd, err
}

var errLongName = store.Because(fs.ErrNotExist, "no name on this file system is so long")

func statName(parent int, name string) (store.Info, error) {
	var stat unix.Stat_t
	_, err := uninterrupted(func() (int, error) {
		return 0, unix.Fstatat(parent, name, &stat, unix.AT_SYMLINK_NOFOLLOW)
	})
	switch {
	case err == nil:
		return describe(&stat), nil
	case errors.Is(err, unix.ENAMETOOLONG):
		return store.Info{}, errLongName
	default:
		return store.Info{}, err
	}
}

func describe(stat *unix.Stat_t) store.Info {
	kind := kindOf(stat.Mode)
	return store.Info{
		Size:       stat.Size,
		Stamp:      stat.Mtim.Nano(),
		Modified:   stat.Mtim.Nano() / int64(time.Second),
		Kind:       kind,
		HardLinked: kind == store.Regular && stat.Nlink > 1,
	}
}

func kindOf(mode uint32) store.Kind {
	switch mode & unix.S_IFMT {
	case unix.S_IFREG:
		return store.Regular
	case unix.S_IFDIR:
		return store.Directory
	case unix.S_IFLNK:
		return store.Symlink
	default:
		return store.Special
	}
}
