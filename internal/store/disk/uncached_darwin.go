package disk

import (
	"io"
	"os"

	"golang.org/x/sys/unix"
)

const withoutDirectIO = "--no-cache: macOS has no direct I/O. Files were not added to its cache, " +
	"but those that were already there may have been read from it."

// bypassCache does the nearest thing to direct I/O.
func bypassCache(file *os.File, mode *NoCache) io.ReaderAt {
	_, _ = unix.FcntlInt(file.Fd(), unix.F_NOCACHE, 1) // only advice
	mode.indirect.Store(true)
	return file
}
