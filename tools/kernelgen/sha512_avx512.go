package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Truth tables for VPTERNLOGQ z, y, x, which leaves f(x, y, z) in x.
const (
	parity   = operand.U8(0x96)
	choose   = operand.U8(0xca)
	majority = operand.U8(0xe8)
)

// avx512 has 32 registers, so the whole schedule stays in them.
type avx512 struct {
	w        [blockWords]reg.VecPhysical
	tmp      [4]reg.VecPhysical
	byteSwap reg.VecPhysical
}

func avx512Kernel(byteSwap operand.Mem) kernel {
	return kernel{
		name:  "sha512AVX512",
		lanes: 8,
		vars:  variables{reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7},
		move:  func(from, to operand.Op) { build.VMOVDQU64(from, to) },
		begin: func() instructionSet { return newAVX512(byteSwap) },
	}
}

func newAVX512(byteSwap operand.Mem) avx512 {
	x := avx512{
		w: [...]reg.VecPhysical{
			reg.Z16, reg.Z17, reg.Z18, reg.Z19, reg.Z20, reg.Z21, reg.Z22, reg.Z23,
			reg.Z24, reg.Z25, reg.Z26, reg.Z27, reg.Z28, reg.Z29, reg.Z30, reg.Z31,
		},
		tmp:      [...]reg.VecPhysical{reg.Z8, reg.Z9, reg.Z10, reg.Z11},
		byteSwap: reg.Z12,
	}
	build.VBROADCASTI32X4(byteSwap, x.byteSwap)
	return x
}

// load transposes four words of the eight lanes.
func (x avx512) load(blocks []operand.Mem, t int) {
	const evenQuarters, oddQuarters = operand.U8(0x88), operand.U8(0xdd)
	w := x.w[t : t+loadWords]
	for i, lane := range []int{0, 1, 4, 5} {
		build.VMOVDQU(blocks[lane].Offset(t*wordSize), x.tmp[i].AsY())
		build.VINSERTI64X4(operand.U8(1), blocks[lane+2].Offset(t*wordSize), x.tmp[i], w[i])
		build.VPSHUFB(x.byteSwap, w[i], w[i])
	}
	build.VPUNPCKLQDQ(w[1], w[0], x.tmp[0])
	build.VPUNPCKHQDQ(w[1], w[0], x.tmp[1])
	build.VPUNPCKLQDQ(w[3], w[2], x.tmp[2])
	build.VPUNPCKHQDQ(w[3], w[2], x.tmp[3])
	build.VSHUFI64X2(evenQuarters, x.tmp[2], x.tmp[0], w[0])
	build.VSHUFI64X2(evenQuarters, x.tmp[3], x.tmp[1], w[1])
	build.VSHUFI64X2(oddQuarters, x.tmp[2], x.tmp[0], w[2])
	build.VSHUFI64X2(oddQuarters, x.tmp[3], x.tmp[1], w[3])
}

// newE adds d early and recovers T1 afterwards. That is one instruction more, but
// leaves three, not four, between one e and the next: the chain that limits a
// processor whose vector units take two cycles.
func (x avx512) newE(v variables, t int, constant operand.Mem) {
	d, e, f, g, h := v[3], v[4], v[5], v[6], v[7]
	sum := x.tmp[3]
	build.VPADDQ_BCST(constant, x.w[t], sum)
	build.VPADDQ(h, sum, sum)
	build.VPADDQ(d, sum, sum)
	build.VPADDQ(x.logic(choose, e, f, g), sum, sum)
	build.VPADDQ(x.bigSigma(e, 14, 18, 41), sum, sum)
	build.VPSUBQ(d, sum, h)
	build.VMOVDQA64(sum, d)
}

func (x avx512) newA(v variables, _ int) {
	a, b, c, h := v[0], v[1], v[2], v[7]
	sigma := x.bigSigma(a, 28, 34, 39)
	build.VPADDQ(x.logic(majority, a, b, c), h, h)
	build.VPADDQ(sigma, h, h)
}

func (x avx512) schedule(t int) {
	word := func(back int) reg.VecPhysical { return x.w[(t+blockWords-back)%blockWords] }
	build.VPADDQ(x.smallSigma(word(15), 1, 8, 7), x.w[t], x.w[t])
	build.VPADDQ(word(7), x.w[t], x.w[t])
	build.VPADDQ(x.smallSigma(word(2), 19, 61, 6), x.w[t], x.w[t])
}

func (x avx512) logic(table operand.U8, p, q, r reg.VecPhysical) reg.VecPhysical {
	build.VMOVDQA64(p, x.tmp[1])
	build.VPTERNLOGQ(table, r, q, x.tmp[1])
	return x.tmp[1]
}

func (x avx512) bigSigma(of reg.VecPhysical, rotate1, rotate2, rotate3 operand.U8) reg.VecPhysical {
	build.VPRORQ(rotate1, of, x.tmp[0])
	build.VPRORQ(rotate2, of, x.tmp[1])
	build.VPRORQ(rotate3, of, x.tmp[2])
	build.VPTERNLOGQ(parity, x.tmp[2], x.tmp[1], x.tmp[0])
	return x.tmp[0]
}

func (x avx512) smallSigma(of reg.VecPhysical, rotate1, rotate2, shift operand.U8) reg.VecPhysical {
	build.VPRORQ(rotate1, of, x.tmp[0])
	build.VPRORQ(rotate2, of, x.tmp[1])
	build.VPSRLQ(shift, of, x.tmp[2])
	build.VPTERNLOGQ(parity, x.tmp[2], x.tmp[1], x.tmp[0])
	return x.tmp[0]
}
