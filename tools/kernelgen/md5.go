package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const md5Steps = 64

// md5Rounds describes the four rounds of RFC 1321, section 3.4. Step i of a round takes word first + i*stride.
var md5Rounds = [4]struct {
	first, stride int
	shifts        [4]int
	table         operand.U8
}{
	{0, 1, [4]int{7, 12, 17, 22}, choose},
	{1, 5, [4]int{5, 9, 14, 20}, md5G},
	{5, 3, [4]int{4, 11, 16, 23}, parity},
	{0, 7, [4]int{6, 10, 15, 21}, md5I},
}

// The truth tables of b&d | c&^d, and of c ^ (b | ^d).
const (
	md5G = operand.U8(0xe4)
	md5I = operand.U8(0x39)
)

func emitMD5() {
	constants := constants32(md5Steps, func(i int) uint32 {
		return uint32(math.Abs(math.Sin(float64(i+1))) * (1 << 32))
	})
	for _, x := range vectors32() {
		// Each step waits for the one before, so two groups take hardly longer than one.
		x.emit(kernel32{name: "md5", hashWords: 4, groups: 16 / x.lanes, rounds: func(groups []group) {
			for t := range md5Steps {
				build.Commentf("Step %d", t)
				for _, g := range groups {
					md5Step(x, g, t, constants.Offset(t*word32Size))
				}
			}
		}})
	}
}

func md5Step(x vector32, g group, t int, constant operand.Mem) {
	round, v := md5Rounds[t/blockWords], g.renamed(t)
	a, b, c, d := v[0], v[1], v[2], v[3]
	x.add(g.word(round.first+t*round.stride), a)
	x.addConstant(constant, a)
	md5AddLogic(x, round.table, a, b, c, d)
	x.rotateLeft(a, round.shifts[t%4], a)
	x.add(b, a)
}

// md5AddLogic adds the round's function of b, c and d to a.
func md5AddLogic(x vector32, table operand.U8, a, b, c, d reg.VecPhysical) {
	term := x.tmp[0]
	switch {
	case x.isAVX512 || table == choose || table == parity:
		x.add(x.logic(table, b, c, d), a)
	case table == md5G: // its two parts share no bit, so each can be added by itself
		build.VPANDN(c, d, term)
		x.add(term, a)
		build.VPAND(b, d, term)
		x.add(term, a)
	default: // c ^ (b | ^d) is the complement of c ^ d&^b, and adding ^n is subtracting n+1
		build.VPCMPEQD(term, term, term)
		x.add(term, a)
		build.VPANDN(d, b, term)
		build.VPXOR(c, term, term)
		build.VPSUBD(term, a, a)
	}
}
