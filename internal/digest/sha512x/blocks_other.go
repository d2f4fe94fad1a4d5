//go:build !amd64 || purego

package sha512x

func vectorKernels() []Kernel { return nil }

func (k Kernel) blocks(*[hashWords][MaxLanes]uint64, *[MaxLanes]*byte, int) {
	panic("sha512x: this build has no kernel " + k.String())
}

func (Kernel) compressAlone(hash *[hashWords]uint64, blocks []byte) { compressStandard(hash, blocks) }
