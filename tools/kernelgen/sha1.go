package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// SHA-1 has four stages of 20 rounds, each with its own constant and function.
const sha1StageRounds = 20

var sha1Functions = [...]operand.U8{choose, parity, majority, parity}

// emitSHA1 follows FIPS 180-4, section 6.1.2.
func emitSHA1() {
	radicands := []float64{2, 3, 5, 10}
	constants := constants32(len(radicands), func(i int) uint32 { return uint32(math.Sqrt(radicands[i]) * (1 << 30)) })
	byteSwap := byteSwap32()
	for _, x := range vectors32() {
		x.emit(kernel32{name: "sha1", hashWords: 5, groups: 1, byteSwap: &byteSwap, rounds: func(groups []group) {
			for t := range len(sha1Functions) * sha1StageRounds {
				build.Commentf("Round %d", t)
				sha1Round(x, groups[0], t, constants)
			}
		}})
	}
}

func sha1Round(x vector32, g group, t int, constants operand.Mem) {
	stage, v := t/sha1StageRounds, g.renamed(t)
	a, b, c, d, e := v[0], v[1], v[2], v[3], v[4]
	constant, term := x.regs[len(v)], x.tmp[2]
	if t%sha1StageRounds == 0 {
		build.VPBROADCASTD(constants.Offset(stage*word32Size), constant)
	}
	x.move(g.word(t), term)
	if t >= blockWords {
		for _, back := range []int{14, 8, 3} {
			x.xor(g.word(t-back), term, term)
		}
		x.rotateLeft(term, 1, term)
		x.move(term, g.word(t))
	}
	x.add(constant, e)
	x.add(term, e)
	x.add(x.logic(sha1Functions[stage], b, c, d), e)
	x.rotateLeft(a, 5, term)
	x.add(term, e)
	x.rotateLeft(b, 30, b)
}
