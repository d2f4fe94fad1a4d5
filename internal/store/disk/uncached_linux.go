package disk

import (
	"errors"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"unsafe"

	"golang.org/x/sys/unix"
)

const withoutDirectIO = "--no-cache: a file system has no direct I/O. Its files were dropped from the page cache " +
	"before they were read, but it may have another cache."

// Direct I/O needs buffers, offsets and lengths that are multiples of the device's block size.
const (
	alignment  = 4096
	directSize = 1 << 20
)

// bypassCache returns a reader that uses direct I/O, or else drops the file from the page cache.
func bypassCache(file *os.File, mode *NoCache) io.ReaderAt {
	reader := &directReader{file: file, mode: mode}
	if !setDirect(file, true) {
		reader.giveUp()
	}
	return reader
}

// directReader reads any span of a file by aligned reads.
type directReader struct {
	file     *os.File
	mode     *NoCache
	indirect atomic.Bool
}

type directBuffer [alignment + directSize]byte

var directBuffers = sync.Pool{New: func() any { return new(directBuffer) }}

func (r *directReader) giveUp() {
	r.indirect.Store(true)
	r.mode.indirect.Store(true)
	dropCached(r.file, 0)
}

func (r *directReader) ReadAt(p []byte, offset int64) (n int, err error) {
	if !r.indirect.Load() {
		// A file system may accept direct I/O for a file, and then refuse the read.
		if n, err = r.readAligned(p, offset); !errors.Is(err, unix.EINVAL) {
			return n, err
		}
		setDirect(r.file, false)
		r.giveUp()
	}
	n, err = r.file.ReadAt(p, offset)
	dropCached(r.file, offset+int64(n)+alignment)
	return n, err
}

func (r *directReader) readAligned(p []byte, offset int64) (n int, _ error) {
	whole := directBuffers.Get().(*directBuffer)
	defer directBuffers.Put(whole)
	buffer := whole[-uintptr(unsafe.Pointer(whole))%alignment:][:directSize]
	for n < len(p) {
		skip := int((offset + int64(n)) % alignment)
		length := min((skip+len(p)-n+alignment-1)/alignment*alignment, directSize)
		got, err := readOnce(r.file, buffer[:length], offset+int64(n-skip))
		if err != nil {
			return n, err
		}
		if n += copy(p[n:], buffer[min(skip, got):got]); n < len(p) && (got <= skip || got%alignment != 0) {
			return n, io.EOF
		}
	}
	return n, nil
}

func setDirect(file *os.File, direct bool) bool {
	flags, err := unix.FcntlInt(file.Fd(), unix.F_GETFL, 0)
	if flags &^= unix.O_DIRECT; direct {
		flags |= unix.O_DIRECT
	}
	if err == nil {
		_, err = unix.FcntlInt(file.Fd(), unix.F_SETFL, flags)
	}
	return err == nil
}

// dropCached drops the start of a file from the page cache. A length of 0 means all of it.
func dropCached(file *os.File, length int64) {
	_ = unix.Fadvise(int(file.Fd()), 0, length, unix.FADV_DONTNEED) // only advice
}

// readOnce does not go on after a short read, as [os.File.ReadAt] would, since that read is not aligned.
func readOnce(file *os.File, p []byte, offset int64) (int, error) {
	for {
		if n, err := unix.Pread(int(file.Fd()), p, offset); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
