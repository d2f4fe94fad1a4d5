package lanes

import (
	"cmp"
	"os"
	"slices"
)

// Instructions is a set of processor instructions that a kernel uses.
type Instructions uint8

// The sets, from narrow to wide.
const (
	Generic Instructions = iota // whatever the standard library uses
	AVX2
	AVX512
	// SHAExtensions is preferred where a function has a kernel for it, since that is full with only two streams.
	SHAExtensions
)

// String returns the name by which the set is selected.
func (i Instructions) String() string { return [...]string{"generic", "avx2", "avx512", "sha"}[i] }

// MaxLanes is the width of the widest kernel.
const MaxLanes = 16

// maxStep bounds the bytes of one stream that a call of Advance hashes, since
// assembly cannot be preempted, and an empty lane is only filled between calls.
const maxStep = 16 << 10

// Kernel is one implementation of a function.
type Kernel struct {
	Function     *Function
	Instructions Instructions
	// Lanes is the number of streams that the kernel hashes at once.
	Lanes int
	// LeastStreams is how many it takes for the lanes to be faster than hashing one stream after the other.
	LeastStreams int
}

// Available returns the kernels of a function that this processor can run, with the preferred one last.
func Available(f *Function) []Kernel {
	ofOthers := func(k Kernel) bool { return k.Function != f }
	return append([]Kernel{{f, Generic, 1, 2}}, slices.DeleteFunc(vectorKernels(), ofOthers)...)
}

// Select returns the preferred kernel of a function, unless the environment names another that is available.
func Select(f *Function) Kernel {
	name, available := os.Getenv("OCFL_LINT_KERNEL"), Available(f)
	if f == SHA512 {
		name = cmp.Or(os.Getenv("OCFL_LINT_SHA512"), name)
	}
	if at := slices.IndexFunc(available, func(k Kernel) bool { return k.Instructions.String() == name }); at >= 0 {
		return available[at]
	}
	return available[len(available)-1]
}

func (k Kernel) String() string { return k.Function.name + "/" + k.Instructions.String() }

// Advance hashes some of the input of up to Lanes streams, none of them drained.
func (k Kernel) Advance(streams ...*Stream) {
	size := maxStep
	for _, s := range streams {
		if size = min(size, len(s.blocks)); s.function != k.Function {
			panic("lanes: a stream is of another function")
		}
	}
	if size < k.Function.BlockSize() || len(streams) > k.Lanes {
		panic("lanes: a stream has no input, or no lane")
	}
	if len(streams) < k.LeastStreams {
		for _, s := range streams {
			k.compressAlone(&s.hash, s.blocks[:size])
		}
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

// compress hashes size bytes of each stream. A kernel's state has a row for each word, and a column for each lane.
func (k Kernel) compress(streams []*Stream, size int) {
	var data [MaxLanes]*byte
	for lane := range k.Lanes {
		data[lane] = &streams[min(lane, len(streams)-1)].blocks[0] // an empty lane still reads
	}
	if k.Function.wordSize == 8 {
		var state [8][8]uint64
		eachWord(streams, func(word *uint64, row, lane int) { state[row][lane] = *word })
		k.blocks64(&state, &data, size)
		eachWord(streams, func(word *uint64, row, lane int) { *word = state[row][lane] })
		return
	}
	var state [8][MaxLanes]uint32
	eachWord(streams, func(word *uint64, row, lane int) { state[row][lane] = uint32(*word) })
	k.blocks32(&state, &data, size)
	eachWord(streams, func(word *uint64, row, lane int) { *word = uint64(state[row][lane]) })
}

func eachWord(streams []*Stream, do func(word *uint64, row, lane int)) {
	for lane, s := range streams {
		for row := range s.hash {
			do(&s.hash[row], row, lane)
		}
	}
}
