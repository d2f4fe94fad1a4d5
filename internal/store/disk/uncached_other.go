//go:build !linux && !darwin

package disk

import (
	"io"
	"os"
)

const withoutDirectIO = "--no-cache has no effect on this system, so files may have been read from its cache."

func bypassCache(file *os.File, mode *NoCache) io.ReaderAt {
	mode.indirect.Store(true)
	return file
}
