package main

import (
	"math/big"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// sha2Constants emits K of FIPS 180-4, sections 4.2.2 and 4.2.3: the first bits of the fractional parts of the cube
// roots of the first primes. Each has size bytes.
func sha2Constants(count, size int) operand.Mem {
	table, bits := build.GLOBL("roundConstants", attr.RODATA|attr.NOPTR), uint(8*size)
	for t, n := 0, int64(2); t < count; n++ {
		prime := big.NewInt(n)
		if !prime.ProbablyPrime(0) {
			continue
		}
		root := cubeRoot(prime.Lsh(prime, 3*bits))
		fraction := root.Mod(root, new(big.Int).Lsh(big.NewInt(1), bits)).Uint64()
		if size == wordSize {
			build.DATA(t*size, operand.U64(fraction))
		} else {
			build.DATA(t*size, operand.U32(fraction))
		}
		t++
	}
	return table
}

// constants32 emits a table of 32-bit words.
func constants32(count int, word func(i int) uint32) operand.Mem {
	table := build.GLOBL("roundConstants", attr.RODATA|attr.NOPTR)
	for i := range count {
		build.DATA(i*word32Size, operand.U32(word(i)))
	}
	return table
}

// byteSwap32 emits the pattern for VPSHUFB that reverses the bytes of each 32-bit word.
func byteSwap32() operand.Mem {
	return byteShuffle("byteSwap", func(i int) int { return i ^ (word32Size - 1) })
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
