package digest

import (
	"math/bits"
	"sync"
)

// Buffers come in the powers of two from one page up to a chunk.
const (
	pageBits  = 12
	chunkBits = 18
	// chunkSize is the size of a read from a long file. Each open file holds two
	// chunks. Smaller ones cost more in calls than they gain in the cache.
	chunkSize = 1 << chunkBits
)

var spareBuffers [chunkBits + 1]sync.Pool

type buffer struct{ bytes []byte }

func sizeClass(size int) int { return max(pageBits, bits.Len(uint(size-1))) }

// newBuffer returns a buffer of at least size bytes, which is from 1 to chunkSize.
func newBuffer(size int) *buffer {
	class := sizeClass(size)
	if spare, ok := spareBuffers[class].Get().(*buffer); ok {
		return spare
	}
	return &buffer{make([]byte, 1<<class)}
}

func (b *buffer) release() { spareBuffers[sizeClass(len(b.bytes))].Put(b) }
