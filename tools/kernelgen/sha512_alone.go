package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The rounds of a lone message must follow one another, but a block's schedule
// depends on that block alone. So the lanes expand consecutive blocks, and scalar
// code runs the rounds. With four lanes, that is slower than crypto/sha512.

// emitExpand emits a function that fills row t of a table with W(t) + K(t), for
// the block in each lane.
func emitExpand(constants, byteSwap operand.Mem) {
	build.TEXT("expandAVX512", 0, "func(table *[80][8]uint64, data *[16]*byte)")
	row := operand.Mem{Base: build.Load(build.Param("table"), build.GP64())}
	blocks := loadPointers(maxLanes, nil)
	x := newAVX512(byteSwap)
	for t := 0; t < blockWords; t += loadWords {
		x.load(blocks, t)
	}
	constant, end := operand.Mem{Base: build.GP64()}, build.GP64()
	build.LEAQ(constants, constant.Base)
	build.LEAQ(constant.Offset((rounds-blockWords)*wordSize), end)
	store := func(t int) {
		build.VPADDQ_BCST(constant.Offset(t*wordSize), x.w[t], x.tmp[0])
		build.VMOVDQU64(x.tmp[0], row.Offset(t*rowSize))
	}

	build.Label("words")
	for t := range blockWords {
		store(t)
		x.schedule(t)
	}
	build.ADDQ(operand.U32(blockWords*rowSize), row.Base)
	build.ADDQ(operand.U32(blockWords*wordSize), constant.Base)
	build.CMPQ(constant.Base, end)
	build.JB(operand.LabelRef("words"))
	for t := range blockWords {
		store(t)
	}
	build.VZEROUPPER()
	build.RET()
}

// emitRounds emits a function that runs the rounds on one column of that table.
func emitRounds() {
	const unrolled = 8 // after which each variable is back in its register
	build.TEXT("roundsBMI2", 0, "func(hash *[8]uint64, column *uint64)")
	x := scalar{
		vars: [...]reg.GPPhysical{reg.R8, reg.R9, reg.R10, reg.R11, reg.R12, reg.R13, reg.R14, reg.R15},
		bc:   reg.RAX, term: reg.RBX, sigma: reg.RCX, rotated: reg.RDX,
	}
	hash := operand.Mem{Base: build.Load(build.Param("hash"), reg.RDI)}
	row := operand.Mem{Base: build.Load(build.Param("column"), reg.RSI)}
	for i, v := range x.vars {
		build.MOVQ(hash.Offset(i*wordSize), v)
	}
	end := hash.Base // no other register is left
	build.LEAQ(row.Offset(rounds*rowSize), end)
	build.MOVQ(x.vars[1], x.bc)
	build.XORQ(x.vars[2], x.bc)

	build.Label("rounds")
	for t := range unrolled {
		build.Commentf("Round %dn + %d", unrolled, t)
		x.round(row.Offset(t * rowSize))
	}
	build.ADDQ(operand.U32(unrolled*rowSize), row.Base)
	build.CMPQ(row.Base, end)
	build.JB(operand.LabelRef("rounds"))

	build.Comment("Add to the hash so far")
	build.Load(build.Param("hash"), hash.Base)
	for i, v := range x.vars {
		build.ADDQ(v, hash.Offset(i*wordSize))
	}
	build.RET()
}

// scalar holds the registers of the rounds.
type scalar struct {
	vars                 [8]reg.GPPhysical
	bc                   reg.GPPhysical // b^c, which was a^b a round ago
	term, sigma, rotated reg.GPPhysical
}

// round adds d early and takes it off again, as avx512.newE does. That leaves four
// instructions, not five, between one e or a and the next.
func (x *scalar) round(word operand.Mem) {
	a, b, c, d, e, f, g, h := x.vars[0], x.vars[1], x.vars[2], x.vars[3], x.vars[4], x.vars[5], x.vars[6], x.vars[7]
	newA, newE := d, h

	// Ch(e, f, g) = (f^g)&e ^ g
	build.ADDQ(word, newE)
	build.ADDQ(d, newE)
	build.MOVQ(f, x.term)
	build.XORQ(g, x.term)
	build.ANDQ(e, x.term)
	build.XORQ(g, x.term)
	build.ADDQ(x.term, newE)
	build.ADDQ(x.bigSigma(e, 14, 18, 41), newE)

	// Maj(a, b, c) = b&^(b^c) + a&(b^c)
	build.NEGQ(newA)
	build.ANDNQ(b, x.bc, x.term)
	build.ADDQ(x.term, newA)
	build.ANDQ(a, x.bc)
	build.ADDQ(x.bc, newA)
	build.MOVQ(a, x.bc)
	build.XORQ(b, x.bc)
	sigma := x.bigSigma(a, 28, 34, 39)
	build.ADDQ(newE, newA)
	build.ADDQ(sigma, newA)

	x.vars = [...]reg.GPPhysical{newA, a, b, c, newE, e, f, g}
}

func (x *scalar) bigSigma(of reg.GPPhysical, rotations ...operand.U8) reg.GPPhysical {
	build.RORXQ(rotations[0], of, x.sigma)
	for _, rotation := range rotations[1:] {
		build.RORXQ(rotation, of, x.rotated)
		build.XORQ(x.rotated, x.sigma)
	}
	return x.sigma
}
