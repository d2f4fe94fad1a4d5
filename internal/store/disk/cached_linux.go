//go:build !purego

package disk

import (
	"runtime"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A call that may wait must tell Go's scheduler, which costs about a tenth of a
// run over small files. The calls here never wait: they are for local file
// systems, and give up unless the kernel's caches have the answer. The caller then
// makes the ordinary call, which also tells what is wrong.

// isLocal reports whether a file system needs no server to stat or close an open file.
func isLocal(fd int) bool {
	var stat unix.Statfs_t
	if unix.Fstatfs(fd, &stat) != nil {
		return false
	}
	switch uint32(stat.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.TMPFS_MAGIC:
		return true
	default:
		return false
	}
}

// cachedOpenRefused is set on kernels before 5.12, and in sandboxes that filter the call.
var cachedOpenRefused atomic.Bool

// openCached opens a plain path that stays on its parent's file system and leads through no link.
func openCached(parent int, path string, flags int) (fd int, ok bool) {
	const resolveCached = 0x20
	var name [256]byte
	if len(path) >= len(name) || cachedOpenRefused.Load() {
		return -1, false
	}
	copy(name[:], path)
	how := unix.OpenHow{Flags: uint64(flags), Resolve: unix.RESOLVE_NO_SYMLINKS | unix.RESOLVE_NO_XDEV | resolveCached}
	opened, _, errno := unix.RawSyscall6(unix.SYS_OPENAT2, uintptr(parent), uintptr(unsafe.Pointer(&name)),
		uintptr(unsafe.Pointer(&how)), unsafe.Sizeof(how), 0, 0)
	if errno == unix.ENOSYS || errno == unix.EINVAL {
		cachedOpenRefused.Store(true)
	}
	return int(opened), errno == 0
}

// readCached reads at least one byte, if the next ones are in the page cache or soon arrive there.
//
// A miss makes the kernel start the read. Other goroutines then get a turn, in which they start theirs. That keeps
// many reads under way, and on a fast disk it is much cheaper than to put a thread to sleep for each.
func readCached(fd int, p []byte) (n int, ok bool) {
	const atPosition, yields = ^uintptr(0), 2
	vector := unix.Iovec{Base: &p[0]}
	vector.SetLen(len(p))
	for tries := yields; ; tries-- {
		read, _, errno := unix.RawSyscall6(unix.SYS_PREADV2,
			uintptr(fd), uintptr(unsafe.Pointer(&vector)), 1, atPosition, atPosition, unix.RWF_NOWAIT)
		if errno != unix.EAGAIN || tries == 0 {
			return int(read), errno == 0 && read > 0
		}
		runtime.Gosched()
	}
}

// statLocal leaves other processors, whose call has another layout, to the ordinary one.
func statLocal(fd int, stat *unix.Stat_t) bool {
	if runtime.GOARCH != "amd64" && runtime.GOARCH != "arm64" {
		return false
	}
	_, _, errno := unix.RawSyscall(unix.SYS_FSTAT, uintptr(fd), uintptr(unsafe.Pointer(stat)), 0)
	return errno == 0
}

func closeLocal(fd int) error {
	if _, _, errno := unix.RawSyscall(unix.SYS_CLOSE, uintptr(fd), 0, 0); errno != 0 {
		return errno
	}
	return nil
}
