package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const avx2VectorSize = 32

// avx2 has 16 registers and no rotation: the schedule lives on the stack, and a
// rotation is two shifts.
type avx2 struct {
	w        operand.Mem
	tmp      [4]reg.VecPhysical
	byteSwap reg.VecPhysical
	rotate8  reg.VecPhysical
	// One round's a^b is the next one's b^c. The two take turns in these.
	differences [2]reg.VecPhysical
}

func avx2Kernel(byteSwap operand.Mem) kernel {
	rotate8 := byteShuffle("rotate8", func(i int) int { return (i + 1) % wordSize })
	vars := variables{reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7}
	return kernel{
		name:  "sha512AVX2",
		lanes: 4,
		vars:  vars,
		move:  build.VMOVDQU,
		begin: func() instructionSet {
			x := avx2{
				w:           alignedLocal(blockWords*avx2VectorSize, avx2VectorSize),
				tmp:         [...]reg.VecPhysical{reg.Y8, reg.Y9, reg.Y10, reg.Y11},
				byteSwap:    reg.Y12,
				rotate8:     reg.Y13,
				differences: [...]reg.VecPhysical{reg.Y14, reg.Y15},
			}
			build.VBROADCASTI128(byteSwap, x.byteSwap)
			build.VBROADCASTI128(rotate8, x.rotate8)
			return x
		},
	}
}

func (x avx2) word(t int) operand.Mem {
	return x.w.Offset((t + blockWords) % blockWords * avx2VectorSize)
}

// load transposes two words of the four lanes at a time.
func (x avx2) load(blocks []operand.Mem, first int) {
	for t := first; t < first+loadWords; t += 2 {
		for lane, pair := range x.tmp[:2] {
			build.VMOVDQU(blocks[lane].Offset(t*wordSize), pair.AsX())
			build.VINSERTI128(operand.U8(1), blocks[lane+2].Offset(t*wordSize), pair, pair)
			build.VPSHUFB(x.byteSwap, pair, pair)
		}
		build.VPUNPCKLQDQ(x.tmp[1], x.tmp[0], x.tmp[2])
		build.VPUNPCKHQDQ(x.tmp[1], x.tmp[0], x.tmp[3])
		build.VMOVDQA(x.tmp[2], x.word(t))
		build.VMOVDQA(x.tmp[3], x.word(t+1))
	}
}

func (x avx2) newE(v variables, t int, constant operand.Mem) {
	d, e, f, g, h := v[3], v[4], v[5], v[6], v[7]
	term := x.tmp[3]
	build.VPBROADCASTQ(constant, term)
	build.VPADDQ(x.word(t), term, term)
	build.VPADDQ(term, h, h)

	// Ch(e, f, g) = (f^g)&e ^ g
	build.VPXOR(f, g, term)
	build.VPAND(e, term, term)
	build.VPXOR(g, term, term)
	build.VPADDQ(term, h, h)
	build.VPADDQ(x.bigSigma(e, 14, 18, 41), h, h)
	build.VPADDQ(h, d, d)
}

func (x avx2) newA(v variables, t int) {
	a, b, c, h := v[0], v[1], v[2], v[7]
	term := x.tmp[3]

	// Maj(a, b, c) = (a^b)&(b^c) ^ b
	ab, bc := x.differences[t%2], x.differences[1-t%2]
	if t == 0 {
		build.VPXOR(b, c, bc)
	}
	build.VPXOR(a, b, ab)
	build.VPAND(ab, bc, term)
	build.VPXOR(b, term, term)
	build.VPADDQ(term, h, h)
	build.VPADDQ(x.bigSigma(a, 28, 34, 39), h, h)
}

func (x avx2) schedule(t int) {
	sum := x.tmp[3]
	build.VMOVDQA(x.word(t-15), sum)
	sigma0 := x.shifts(sum, []operand.U8{1, 7}, []operand.U8{64 - 1})
	build.VPSHUFB(x.rotate8, sum, sum)
	build.VPXOR(sigma0, sum, sum)
	build.VPADDQ(x.word(t), sum, sum)
	build.VPADDQ(x.word(t-7), sum, sum)

	recent := x.differences[t%2] // free until newA
	build.VMOVDQA(x.word(t-2), recent)
	sigma1 := x.shifts(recent, []operand.U8{19, 61, 6}, []operand.U8{64 - 19, 64 - 61})
	build.VPADDQ(sigma1, sum, sum)
	build.VMOVDQA(sum, x.word(t))
}

func (x avx2) bigSigma(of reg.VecPhysical, r1, r2, r3 operand.U8) reg.VecPhysical {
	return x.shifts(of, []operand.U8{r1, r2, r3}, []operand.U8{64 - r1, 64 - r2, 64 - r3})
}

// shifts returns the XOR of a vector shifted by each of the counts. It gathers
// right and left apart, which halves the chain of dependent instructions.
func (x avx2) shifts(of reg.VecPhysical, right, left []operand.U8) reg.VecPhysical {
	xorOfShifts(build.VPSRLQ, of, right, x.tmp[0], x.tmp[2])
	xorOfShifts(build.VPSLLQ, of, left, x.tmp[1], x.tmp[2])
	build.VPXOR(x.tmp[1], x.tmp[0], x.tmp[0])
	return x.tmp[0]
}

func xorOfShifts(shift func(...operand.Op), of reg.VecPhysical, counts []operand.U8, into, spare reg.VecPhysical) {
	shift(counts[0], of, into)
	for _, count := range counts[1:] {
		shift(count, of, spare)
		build.VPXOR(spare, into, into)
	}
}
