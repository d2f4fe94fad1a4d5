package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The SHA extensions do two rounds of one message in one instruction, and each must wait for the one before.
// The unit can start the next in half that time, so two messages take about as long as one.

// shaMessage holds the registers of one message.
type shaMessage struct {
	// abef and cdgh are the variables, with the first in the highest word, as the instructions want them.
	abef, cdgh reg.VecPhysical
	// w is the schedule, four words in each.
	w     [4]reg.VecPhysical
	block operand.Mem
	saved operand.Mem
}

const xmmSize = 16

func emitSHA256Extensions(constants, byteSwap operand.Mem) {
	build.TEXT("sha256Extensions", 0, signature32)
	state := operand.Mem{Base: build.Load(build.Param("state"), build.GP64())}
	size, offset := build.Load(build.Param("size"), build.GP64()), build.GP64()
	build.XORQ(offset, offset)
	constant := operand.Mem{Base: build.GP64()}
	build.LEAQ(constants, constant.Base)
	blocks, stack := loadPointers(2, offset), build.AllocLocal(4*xmmSize)
	messages := []shaMessage{
		{reg.X1, reg.X2, [4]reg.VecPhysical{reg.X3, reg.X4, reg.X5, reg.X6}, blocks[0], stack},
		{reg.X7, reg.X8, [4]reg.VecPhysical{reg.X9, reg.X10, reg.X11, reg.X12}, blocks[1], stack.Offset(2 * xmmSize)},
	}
	eachWord := func(do func(index operand.U8, vector reg.VecPhysical, word operand.Mem)) {
		for lane, m := range messages {
			for i, row := range []int{5, 4, 1, 0, 7, 6, 3, 2} {
				do(operand.U8(i%4), []reg.VecPhysical{m.abef, m.cdgh}[i/4], state.Offset(row*rowSize+lane*word32Size))
			}
		}
	}
	eachWord(func(index operand.U8, vector reg.VecPhysical, word operand.Mem) {
		build.VPINSRD(index, word, vector, vector)
	})
	build.VMOVDQU(byteSwap, reg.X14)

	build.Label("block")
	for _, m := range messages {
		build.VMOVDQU(m.abef, m.saved)
		build.VMOVDQU(m.cdgh, m.saved.Offset(xmmSize))
		build.PREFETCHT0(m.block.Offset(prefetch32At))
		for i, w := range m.w {
			build.VMOVDQU(m.block.Offset(i*xmmSize), w)
			build.VPSHUFB(reg.X14, w, w)
		}
	}
	for quad := range sha256Rounds / 4 {
		build.Commentf("Rounds %d to %d", 4*quad, 4*quad+3)
		for _, m := range messages {
			m.fourRounds(quad, constant.Offset(quad*xmmSize))
		}
	}
	build.Comment("Add to the hash so far")
	for _, m := range messages {
		build.VPADDD(m.saved, m.abef, m.abef)
		build.VPADDD(m.saved.Offset(xmmSize), m.cdgh, m.cdgh)
	}
	build.ADDQ(operand.U32(block32Size), offset)
	build.CMPQ(offset, size)
	build.JB(operand.LabelRef("block"))
	eachWord(func(index operand.U8, vector reg.VecPhysical, word operand.Mem) { build.VPEXTRD(index, vector, word) })
	build.RET()
}

// fourRounds also replaces the words that it has used with those that are due 16 rounds later.
func (m shaMessage) fourRounds(quad int, constants operand.Mem) {
	const highPairToLow = operand.U8(0x0e)
	w := func(ahead int) reg.VecPhysical { return m.w[(quad+ahead)%len(m.w)] }
	build.VPADDD(constants, w(0), reg.X0)
	build.SHA256RNDS2(reg.X0, m.abef, m.cdgh)
	build.VPSHUFD(highPairToLow, reg.X0, reg.X0)
	build.SHA256RNDS2(reg.X0, m.cdgh, m.abef)
	if 4*quad+blockWords < sha256Rounds {
		build.SHA256MSG1(w(1), w(0))
		build.VPALIGNR(operand.U8(word32Size), w(2), w(3), reg.X13)
		build.VPADDD(reg.X13, w(0), w(0))
		build.SHA256MSG2(w(3), w(0))
	}
}

// emitHasSHAExtensions emits the test that golang.org/x/sys/cpu lacks. A processor with AVX2 has this leaf of CPUID.
func emitHasSHAExtensions() {
	const leaf, bit = 7, 29
	build.TEXT("hasSHAExtensions", 0, "func() bool")
	build.MOVL(operand.U32(leaf), reg.EAX)
	build.XORL(reg.ECX, reg.ECX)
	build.CPUID()
	build.BTL(operand.U8(bit), reg.EBX)
	build.SETCS(reg.AL)
	build.Store(reg.AL, build.ReturnIndex(0))
	build.RET()
}
