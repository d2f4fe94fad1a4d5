//go:build !purego

package lanes

import (
	"crypto/sha512"
	"slices"

	"golang.org/x/sys/cpu"
)

// hasSHA is asked once, since CPUID is slow in a virtual machine.
var hasSHA = cpu.X86.HasAVX2 && hasSHAExtensions()

func vectorKernels() (kernels []Kernel) {
	if !cpu.X86.HasAVX2 {
		return nil
	}
	// With the SHA extensions, the standard library is so fast that it takes more streams to beat it.
	leastForSHA := 2
	if hasSHA {
		leastForSHA = 4
	}
	kernels = []Kernel{{MD5, AVX2, 16, 2}, {SHA1, AVX2, 8, leastForSHA}, {SHA256, AVX2, 8, 3}, {SHA512, AVX2, 4, 2}}
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasBMI1 && cpu.X86.HasBMI2 {
		kernels = append(kernels, Kernel{MD5, AVX512, 16, 2}, Kernel{SHA1, AVX512, 16, leastForSHA},
			Kernel{SHA256, AVX512, 16, leastForSHA}, Kernel{SHA512, AVX512, 8, 2})
	}
	if hasSHA {
		kernels = append(kernels, Kernel{SHA256, SHAExtensions, 2, 2})
	}
	return kernels
}

// blocks32 hashes size bytes, which are one or more whole blocks, in every lane.
// A table of functions would move the arguments to the heap.
func (k Kernel) blocks32(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int) {
	switch isAVX512 := k.Instructions == AVX512; {
	case k.Function == MD5 && isAVX512:
		md5AVX512(state, data, size)
	case k.Function == MD5:
		md5AVX2(state, data, size)
	case k.Function == SHA1 && isAVX512:
		sha1AVX512(state, data, size)
	case k.Function == SHA1:
		sha1AVX2(state, data, size)
	case k.Instructions == SHAExtensions:
		sha256Extensions(state, data, size)
	case isAVX512:
		sha256AVX512(state, data, size)
	default:
		sha256AVX2(state, data, size)
	}
}

// blocks64 is blocks32 for SHA-512.
func (k Kernel) blocks64(state *[8][8]uint64, data *[MaxLanes]*byte, size int) {
	if k.Instructions == AVX512 {
		sha512AVX512(state, data, size)
	} else {
		sha512AVX2(state, data, size)
	}
}

const sha512Rounds = 80

// compressAlone hashes whole blocks of one stream. For SHA-512 with AVX-512, the lanes expand
// the schedules of eight blocks at once, which leaves only the rounds to scalar code.
func (k Kernel) compressAlone(state *hashState, blocks []byte) {
	if k.Function != SHA512 || k.Instructions != AVX512 {
		k.Function.compressStandard(state, blocks)
		return
	}
	var table [sha512Rounds][8]uint64
	var data [MaxLanes]*byte
	for group := range slices.Chunk(blocks, k.Lanes*sha512.BlockSize) {
		count := len(group) / sha512.BlockSize
		for lane := range k.Lanes {
			data[lane] = &group[min(lane, count-1)*sha512.BlockSize] // an empty lane still reads
		}
		expandAVX512(&table, &data)
		for lane := range count {
			roundsBMI2((*[8]uint64)(state), &table[0][lane])
		}
	}
}

func hasSHAExtensions() bool

//go:noescape
func md5AVX2(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int)

//go:noescape
func md5AVX512(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int)

//go:noescape
func sha1AVX2(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int)

//go:noescape
func sha1AVX512(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int)

//go:noescape
func sha256AVX2(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int)

//go:noescape
func sha256AVX512(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int)

//go:noescape
func sha256Extensions(state *[8][MaxLanes]uint32, data *[MaxLanes]*byte, size int)

//go:noescape
func sha512AVX2(state *[8][8]uint64, data *[MaxLanes]*byte, size int)

//go:noescape
func sha512AVX512(state *[8][8]uint64, data *[MaxLanes]*byte, size int)

//go:noescape
func expandAVX512(table *[sha512Rounds][8]uint64, data *[MaxLanes]*byte)

//go:noescape
func roundsBMI2(hash *[8]uint64, column *uint64)
