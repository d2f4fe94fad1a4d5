//go:build !purego

package sha512x

import (
	"crypto/sha512"
	"slices"

	"golang.org/x/sys/cpu"
)

const rounds = 80

func vectorKernels() []Kernel {
	switch {
	case !cpu.X86.HasAVX2:
		return nil
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW && cpu.X86.HasBMI1 && cpu.X86.HasBMI2:
		return []Kernel{AVX2, AVX512}
	default:
		return []Kernel{AVX2}
	}
}

// blocks hashes size bytes, which are one or more whole blocks, in every lane.
func (k Kernel) blocks(state *[hashWords][MaxLanes]uint64, data *[MaxLanes]*byte, size int) {
	if k == AVX512 {
		blocksAVX512(state, data, size)
	} else {
		blocksAVX2(state, data, size)
	}
}

// compressAlone hashes whole blocks of one stream. With AVX-512, the lanes expand
// the schedules of eight blocks at once, which leaves only the rounds to scalar code.
func (k Kernel) compressAlone(hash *[hashWords]uint64, blocks []byte) {
	if k != AVX512 {
		compressStandard(hash, blocks)
		return
	}
	var table [rounds][MaxLanes]uint64
	var data [MaxLanes]*byte
	for group := range slices.Chunk(blocks, MaxLanes*sha512.BlockSize) {
		count := len(group) / sha512.BlockSize
		for lane := range data {
			data[lane] = &group[min(lane, count-1)*sha512.BlockSize] // an empty lane still reads
		}
		expandAVX512(&table, &data)
		for lane := range count {
			roundsBMI2(hash, &table[0][lane])
		}
	}
}

//go:noescape
func blocksAVX512(state *[hashWords][MaxLanes]uint64, data *[MaxLanes]*byte, size int)

//go:noescape
func blocksAVX2(state *[hashWords][MaxLanes]uint64, data *[MaxLanes]*byte, size int)

//go:noescape
func expandAVX512(table *[rounds][MaxLanes]uint64, data *[MaxLanes]*byte)

//go:noescape
func roundsBMI2(hash *[hashWords]uint64, column *uint64)
