//go:build !purego

package sha512x

import "golang.org/x/sys/cpu"

func vectorKernels() []Kernel {
	switch {
	case !cpu.X86.HasAVX2:
		return nil
	case cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW:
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

//go:noescape
func blocksAVX512(state *[hashWords][MaxLanes]uint64, data *[MaxLanes]*byte, size int)

//go:noescape
func blocksAVX2(state *[hashWords][MaxLanes]uint64, data *[MaxLanes]*byte, size int)
