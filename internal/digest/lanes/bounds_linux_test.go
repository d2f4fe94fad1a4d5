package lanes

import (
	"os"
	"slices"
	"syscall"
	"testing"
)

// The kernels load a block ahead, and Go checks no bounds for them.
func TestKernelsReadOnlyTheirInput(t *testing.T) {
	size := os.Getpagesize()
	pages, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = syscall.Munmap(pages) }()
	page := pages[size : 2*size]
	if err := syscall.Mprotect(page, syscall.PROT_READ); err != nil {
		t.Fatal(err)
	}
	for _, k := range allKernels() {
		for _, message := range [][]byte{page, page[size-k.Function.BlockSize():]} {
			streams := make([]*Stream, k.Lanes+1)
			for i := range streams {
				streams[i] = streamOf(k.Function, message)
			}
			k.DrainAlone(streams[0])
			drain(k, slices.Clone(streams))
			if slices.ContainsFunc(streams, func(s *Stream) bool { return !isSumOf(s, message) }) {
				t.Errorf("%v gives a wrong digest of %d bytes", k, len(message))
			}
		}
	}
}
