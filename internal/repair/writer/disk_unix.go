//go:build unix

package writer

import (
	"errors"
	"io/fs"
	"syscall"

	"golang.org/x/sys/unix"
)

// heldByOther tries to lock a directory. A file system without locks gives false, and then only the checks for
// changes keep two jobs apart.
func heldByOther(dir File) bool {
	return errors.Is(unix.Flock(int(dir.Fd()), unix.LOCK_EX|unix.LOCK_NB), unix.EWOULDBLOCK)
}

func syncDirectory(dir File) error { return unlessUnsupported(dir.Sync()) }

// copyOwnerAndMode keeps the owner and the group as far as the user may set them.
func copyOwnerAndMode(file File, owned fs.FileInfo, mode fs.FileMode) error {
	if stat, known := owned.Sys().(*syscall.Stat_t); known {
		err := file.Chown(int(stat.Uid), int(stat.Gid))
		if errors.Is(err, fs.ErrPermission) {
			err = file.Chown(-1, int(stat.Gid))
		}
		if unlessUnsupported(err) != nil && !errors.Is(err, fs.ErrPermission) {
			return err
		}
	}
	if err := file.Chmod(mode); !errors.Is(err, unix.EPERM) { // a file system without modes, such as FAT, says EPERM
		return unlessUnsupported(err)
	}
	return nil
}

// unlessUnsupported drops the errors by which some network file systems say that they lack an operation.
func unlessUnsupported(err error) error {
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, unix.EINVAL) {
		return nil
	}
	return err
}
