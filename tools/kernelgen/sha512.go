package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	wordSize   = 8
	blockWords = 16
	blockSize  = blockWords * wordSize
	rounds     = 80
	loadWords  = 4
	maxLanes   = 8
	// A hash or a schedule in memory has a row for each word, and a column for each lane.
	rowSize = maxLanes * wordSize
	// With many streams at once, the processor's own prefetcher falls behind.
	prefetchDistance = 2 * blockSize
)

// variables are the working variables a to h.
type variables [8]reg.VecPhysical

// next renames the variables for the following round, so that none is moved.
func (v variables) next() variables {
	return variables{v[7], v[0], v[1], v[2], v[3], v[4], v[5], v[6]}
}

// instructionSet emits the parts in which the kernels differ. The message
// schedule is a ring of 16 words, so t counts from 0 to 15.
type instructionSet interface {
	// load fills loadWords words of the schedule, from t on, from each lane's block.
	load(blocks []operand.Mem, t int)
	// newE begins a round. It leaves the new e in d, and T1 in h.
	newE(v variables, t int, constant operand.Mem)
	// newA ends a round. It leaves the new a in h.
	newA(v variables, t int)
	// schedule replaces word t with the word that is due 16 rounds later.
	schedule(t int)
}

type kernel struct {
	name  string
	lanes int
	vars  variables
	move  func(from, to operand.Op)
	begin func() instructionSet
}

// emitSHA512 follows FIPS 180-4, section 6.4.2.
func emitSHA512() {
	constants, byteSwap := sha2Constants(rounds, wordSize), byteShuffle("byteSwap", func(i int) int { return 7 - i })
	avx512Kernel(byteSwap).emit(constants)
	avx2Kernel(byteSwap).emit(constants)
	emitExpand(constants, byteSwap)
	emitRounds()
}

func (k kernel) emit(constants operand.Mem) {
	build.TEXT(k.name, 0, "func(state *[8][8]uint64, data *[16]*byte, size int)")
	state := operand.Mem{Base: build.Load(build.Param("state"), build.GP64())}
	size := build.Load(build.Param("size"), build.GP64())
	offset := build.GP64()
	build.XORQ(offset, offset)
	blocks := loadPointers(k.lanes, offset)
	set := k.begin()
	for i, v := range k.vars {
		k.move(state.Offset(i*rowSize), v)
	}
	for t := 0; t < blockWords; t += loadWords {
		set.load(blocks, t)
	}

	build.Label("block")
	k.firstRounds(set, constants)
	build.Comment("Move on to the next block. If there is none, this one is loaded again")
	next := build.GP64()
	build.LEAQ(operand.Mem{Base: offset, Disp: blockSize}, next)
	build.SUBQ(operand.U32(blockSize), size)
	build.CMOVQNE(next, offset)
	k.lastRounds(set, constants, blocks)
	build.Comment("Add to the hash so far")
	for i, v := range k.vars {
		build.VPADDQ(state.Offset(i*rowSize), v, v)
		k.move(v, state.Offset(i*rowSize))
	}
	build.TESTQ(size, size)
	build.JNE(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
}

// loadPointers returns the address of each lane's block, plus the offset if there is one.
func loadPointers(lanes int, offset reg.Register) []operand.Mem {
	data := operand.Mem{Base: build.Load(build.Param("data"), build.GP64())}
	blocks := make([]operand.Mem, lanes)
	for lane := range blocks {
		blocks[lane] = operand.Mem{Base: build.GP64(), Index: offset, Scale: 1}
		build.MOVQ(data.Offset(lane*wordSize), blocks[lane].Base)
	}
	return blocks
}

// firstRounds emits rounds 0 to 63. A round is a chain of dependent instructions,
// so other work stands in its middle, to keep the vector units busy.
func (k kernel) firstRounds(set instructionSet, constants operand.Mem) {
	constant, end := operand.Mem{Base: build.GP64()}, build.GP64()
	build.LEAQ(constants, constant.Base)
	build.LEAQ(constant.Offset((rounds-blockWords)*wordSize), end)
	build.Label("rounds")
	for t, v := 0, k.vars; t < blockWords; t, v = t+1, v.next() {
		build.Commentf("Round 16n + %d", t)
		set.newE(v, t, constant.Offset(t*wordSize))
		set.schedule(t)
		set.newA(v, t)
	}
	build.ADDQ(operand.U32(blockWords*wordSize), constant.Base)
	build.CMPQ(constant.Base, end)
	build.JB(operand.LabelRef("rounds"))
}

// lastRounds emits rounds 64 to 79. They need no more of the schedule, so the next
// block takes the place of the words that they have used.
func (k kernel) lastRounds(set instructionSet, constants operand.Mem, blocks []operand.Mem) {
	for t, v := 0, k.vars; t < blockWords; t, v = t+1, v.next() {
		round := rounds - blockWords + t
		build.Commentf("Round %d", round)
		set.newE(v, t, constants.Offset(round*wordSize))
		if lane, half := t/2, t%2; lane < k.lanes {
			build.PREFETCHT0(blocks[lane].Offset(prefetchDistance + half*blockSize/2))
		}
		if used := t + 1; used%loadWords == 0 {
			set.load(blocks, used-loadWords)
		}
		set.newA(v, t)
	}
}
