package disk

import (
	"time"

	"golang.org/x/sys/unix"
)

// creationTime is in Unix nanoseconds, or 0 if the file system does not keep it.
func creationTime(path string) int64 {
	var stat unix.Statx_t
	if unix.Statx(unix.AT_FDCWD, path, 0, unix.STATX_BTIME, &stat) != nil || stat.Mask&unix.STATX_BTIME == 0 {
		return 0
	}
	return time.Unix(stat.Btime.Sec, int64(stat.Btime.Nsec)).UnixNano()
}
