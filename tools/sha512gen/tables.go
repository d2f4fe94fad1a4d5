package main

import (
	"math/big"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// roundConstants emits K of section 4.2.3: the first 64 bits of the fractional
// parts of the cube roots of the first 80 primes.
func roundConstants() operand.Mem {
	table := build.GLOBL("roundConstants", attr.RODATA|attr.NOPTR)
	for t, n := 0, int64(2); t < rounds; n++ {
		if prime := big.NewInt(n); prime.ProbablyPrime(0) {
			root := cubeRoot(prime.Lsh(prime, 3*64))
			fraction := root.Mod(root, new(big.Int).Lsh(big.NewInt(1), 64))
			build.DATA(t*wordSize, operand.U64(fraction.Uint64()))
			t++
		}
	}
	return table
}

// cubeRoot rounds down.
func cubeRoot(n *big.Int) *big.Int {
	root := new(big.Int)
	for bit := n.BitLen() / 3; bit >= 0; bit-- {
		root.SetBit(root, bit, 1)
		if new(big.Int).Exp(root, big.NewInt(3), nil).Cmp(n) > 0 {
			root.SetBit(root, bit, 0)
		}
	}
	return root
}

// byteShuffle emits a 16-byte pattern for VPSHUFB that fills byte i of each word
// from its byte source(i).
func byteShuffle(name string, source func(i int) int) operand.Mem {
	table := build.GLOBL(name, attr.RODATA|attr.NOPTR)
	for _, start := range []int{0, wordSize} {
		var word operand.U64
		for i := range wordSize {
			word |= operand.U64(start+source(i)) << (8 * i)
		}
		build.DATA(start, word)
	}
	return table
}
