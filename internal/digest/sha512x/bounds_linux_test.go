package sha512x

import (
	"crypto/sha512"
	"os"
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
	for _, k := range Available() {
		for _, message := range [][]byte{page, page[size-sha512.BlockSize:]} {
			var a, b, alone Stream
			a.Feed(message, true)
			b.Feed(message, true)
			drain(k, []*Stream{&a, &b})
			alone.Feed(message, true)
			k.DrainAlone(&alone)
			if !isSumOf(&a, message) || !isSumOf(&b, message) || !isSumOf(&alone, message) {
				t.Errorf("%v gives a wrong digest of %d bytes", k, len(message))
			}
		}
	}
}
