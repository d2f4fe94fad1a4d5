// Package sha512x computes SHA-512 of several streams at once, one in each lane
// of the processor's vector registers.
//
// The assembly is written by tools/sha512gen: run "go generate" in tools.
package sha512x

import (
	"crypto/sha512"
	"os"
)

// Kernel is one implementation of the compression function.
type Kernel uint8

// The kernels, from narrow to wide.
const (
	Generic Kernel = iota // crypto/sha512
	AVX2
	AVX512
)

// MaxLanes is the width of the widest kernel.
const MaxLanes = 8

// maxStep bounds the bytes of one stream that a call of Advance hashes, since
// assembly cannot be preempted, and an empty lane is only filled between calls.
const maxStep = 16 << 10

var kernels = [...]struct {
	name  string
	lanes int
}{
	Generic: {"generic", 1},
	AVX2:    {"avx2", 4},
	AVX512:  {"avx512", MaxLanes},
}

// Available returns the kernels that this processor can run, from narrow to wide.
func Available() []Kernel { return append([]Kernel{Generic}, vectorKernels()...) }

// Select returns the available kernel that the environment variable
// OCFL_LINT_SHA512 names, or else the widest.
func Select() Kernel {
	name, available := os.Getenv("OCFL_LINT_SHA512"), Available()
	for _, k := range available {
		if k.String() == name {
			return k
		}
	}
	return available[len(available)-1]
}

// String returns the name by which the kernel is selected.
func (k Kernel) String() string { return kernels[k].name }

// Lanes returns the number of streams that the kernel hashes at once.
func (k Kernel) Lanes() int { return kernels[k].lanes }

// Advance hashes some of the input of up to Lanes streams, none of them drained.
// A lone stream goes to one-stream code, which is faster than one lane.
func (k Kernel) Advance(streams ...*Stream) {
	size := maxStep
	for _, s := range streams {
		size = min(size, len(s.blocks))
	}
	if size < sha512.BlockSize || len(streams) > k.Lanes() {
		panic("sha512x: a stream has no input, or no lane")
	}
	if len(streams) == 1 {
		k.compressAlone(&streams[0].hash, streams[0].blocks[:size])
	} else {
		k.compress(streams, size)
	}
	for _, s := range streams {
		s.consume(size)
	}
}

// DrainAlone hashes all the input so far of one stream.
func (k Kernel) DrainAlone(s *Stream) {
	for !s.Drained() {
		k.compressAlone(&s.hash, s.blocks)
		s.consume(len(s.blocks))
	}
}

func (k Kernel) compress(streams []*Stream, size int) {
	var state [hashWords][MaxLanes]uint64
	var data [MaxLanes]*byte
	for lane := range data {
		data[lane] = &streams[0].blocks[0] // an empty lane still reads
	}
	for lane, s := range streams {
		data[lane] = &s.blocks[0]
		for i, word := range &s.hash {
			state[i][lane] = word
		}
	}
	k.blocks(&state, &data, size)
	for lane, s := range streams {
		for i := range s.hash {
			s.hash[i] = state[i][lane]
		}
	}
}
