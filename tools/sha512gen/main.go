// Command sha512gen writes the vector kernels of internal/digest/sha512x.
//
// A kernel runs the compression function of FIPS 180-4, section 6.4.2, on several
// messages at once: a vector holds the same word of each, one in every lane.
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
	maxLanes   = 8
	// The state has a row for each word of the hash, and a column for each lane.
	stateRowSize = maxLanes * wordSize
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
	// loadBlock fills the schedule from one block of each lane.
	loadBlock(blocks []operand.Mem)
	// round leaves the new e in d, and the new a in h.
	round(v variables, t int, constant operand.Mem)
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

func main() {
	build.ConstraintExpr("!purego")
	constants, byteSwap := roundConstants(), byteShuffle("byteSwap", func(i int) int { return 7 - i })
	avx512Kernel(byteSwap).emit(constants)
	avx2Kernel(byteSwap).emit(constants)
	build.Generate()
}

func (k kernel) emit(constants operand.Mem) {
	build.TEXT(k.name, 0, "func(state *[8][8]uint64, data *[8]*byte, size int)")
	state := operand.Mem{Base: build.Load(build.Param("state"), build.GP64())}
	size := build.Load(build.Param("size"), build.GP64())
	offset := build.GP64()
	build.XORQ(offset, offset)
	blocks := k.loadPointers(offset)
	set := k.begin()
	for i, v := range k.vars {
		k.move(state.Offset(i*stateRowSize), v)
	}

	build.Label("block")
	set.loadBlock(blocks)
	for _, block := range blocks {
		build.PREFETCHT0(block.Offset(prefetchDistance))
		build.PREFETCHT0(block.Offset(prefetchDistance + blockSize/2))
	}
	k.compress(set, constants)
	build.Comment("Add to the hash so far")
	for i, v := range k.vars {
		build.VPADDQ(state.Offset(i*stateRowSize), v, v)
		k.move(v, state.Offset(i*stateRowSize))
	}
	build.ADDQ(operand.U32(blockSize), offset)
	build.CMPQ(offset, size)
	build.JB(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
}

// loadPointers returns the address of each lane's current block.
func (k kernel) loadPointers(offset reg.Register) []operand.Mem {
	data := operand.Mem{Base: build.Load(build.Param("data"), build.GP64())}
	blocks := make([]operand.Mem, k.lanes)
	for lane := range blocks {
		blocks[lane] = operand.Mem{Base: build.GP64(), Index: offset, Scale: 1}
		build.MOVQ(data.Offset(lane*wordSize), blocks[lane].Base)
	}
	return blocks
}

// compress emits the 80 rounds: four turns of a loop that also extends the
// schedule, and then the last 16.
func (k kernel) compress(set instructionSet, constants operand.Mem) {
	constant, end := operand.Mem{Base: build.GP64()}, build.GP64()
	build.LEAQ(constants, constant.Base)
	build.LEAQ(constant.Offset((rounds-blockWords)*wordSize), end)
	v := k.vars

	build.Label("rounds")
	for t := range blockWords {
		build.Commentf("Round 16n + %d", t)
		set.round(v, t, constant.Offset(t*wordSize))
		set.schedule(t)
		v = v.next()
	}
	build.ADDQ(operand.U32(blockSize), constant.Base)
	build.CMPQ(constant.Base, end)
	build.JB(operand.LabelRef("rounds"))

	for t := range blockWords {
		build.Commentf("Round %d", rounds-blockWords+t)
		set.round(v, t, constant.Offset(t*wordSize))
		v = v.next()
	}
}
