package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const sha256Rounds = 64

// emitSHA256 follows FIPS 180-4, section 6.2.2.
func emitSHA256() {
	constants, byteSwap := sha2Constants(sha256Rounds, word32Size), byteSwap32()
	for _, x := range vectors32() {
		x.emit(kernel32{name: "sha256", hashWords: 8, groups: 1, byteSwap: &byteSwap, rounds: func(groups []group) {
			sha256Block(x, groups[0], constants)
		}})
	}
	emitSHA256Extensions(constants, byteSwap)
	emitHasSHAExtensions()
}

func sha256Block(x vector32, g group, constants operand.Mem) {
	constant, end := operand.Mem{Base: build.GP64()}, build.GP64()
	build.LEAQ(constants, constant.Base)
	build.LEAQ(constant.Offset((sha256Rounds-blockWords)*word32Size), end)
	build.Label("rounds")
	for t := range blockWords {
		build.Commentf("Round 16n + %d", t)
		sha256Round(x, g, t, constant.Offset(t*word32Size))
		sha256Schedule(x, g, t)
	}
	build.ADDQ(operand.U32(blockWords*word32Size), constant.Base)
	build.CMPQ(constant.Base, end)
	build.JB(operand.LabelRef("rounds"))
	for t := range blockWords {
		build.Commentf("Round %d", sha256Rounds-blockWords+t)
		sha256Round(x, g, t, constant.Offset(t*word32Size))
	}
}

func sha256Round(x vector32, messages group, t int, constant operand.Mem) {
	v := messages.renamed(t)
	a, b, c, d, e, f, g, h := v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
	x.add(messages.word(t), h)
	x.addConstant(constant, h)
	x.add(x.logic(choose, e, f, g), h)
	x.add(sigma32(x, e, 0, 6, 11, 25), h)
	x.add(h, d)
	x.add(x.logic(majority, a, b, c), h)
	x.add(sigma32(x, a, 0, 2, 13, 22), h)
}

// sha256Schedule replaces word t with the word that is due 16 rounds later.
func sha256Schedule(x vector32, g group, t int) {
	word, sum := x.tmp[3], x.tmp[4]
	x.move(g.word(t-15), word)
	build.VPADDD(g.word(t), sigma32(x, word, 3, 7, 18), sum)
	x.add(g.word(t-7), sum)
	x.move(g.word(t-2), word)
	x.add(sigma32(x, word, 10, 17, 19), sum)
	x.move(sum, g.word(t))
}

// sigma32 returns the XOR of a vector rotated right by each count, and shifted right by shift unless that is zero.
func sigma32(x vector32, of reg.VecPhysical, shift int, rotations ...int) reg.VecPhysical {
	result := x.tmp[0]
	if x.isAVX512 {
		for i, count := range rotations {
			build.VPRORD(operand.U8(count), of, x.tmp[i])
		}
		if shift != 0 {
			build.VPSRLD(operand.U8(shift), of, x.tmp[2])
		}
		build.VPTERNLOGD(parity, x.tmp[2], x.tmp[1], result)
		return result
	}
	var right, left []operand.U8
	for _, count := range rotations {
		right, left = append(right, operand.U8(count)), append(left, operand.U8(32-count))
	}
	if shift != 0 {
		right = append(right, operand.U8(shift))
	}
	xorOfShifts(build.VPSRLD, of, right, result, x.tmp[2])
	xorOfShifts(build.VPSLLD, of, left, x.tmp[1], x.tmp[2])
	build.VPXOR(x.tmp[1], result, result)
	return result
}
