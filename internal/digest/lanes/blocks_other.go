//go:build !amd64 || purego

package lanes

func vectorKernels() []Kernel { return nil }

func (k Kernel) blocks32(*[8][MaxLanes]uint32, *[MaxLanes]*byte, int) { k.blocks64(nil, nil, 0) }

func (k Kernel) blocks64(*[8][8]uint64, *[MaxLanes]*byte, int) {
	panic("lanes: this build has no kernel " + k.String())
}

func (k Kernel) compressAlone(state *hashState, blocks []byte) {
	k.Function.compressStandard(state, blocks)
}
