package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// MD5, SHA-1 and SHA-256 all have blocks of 16 words of 32 bits.
const (
	word32Size   = 4
	block32Size  = blockWords * word32Size
	signature32  = "func(state *[8][16]uint32, data *[16]*byte, size int)"
	prefetch32At = 3 * block32Size
)

// vector32 emits operations on vectors of 32-bit words. With AVX2, it emits several instructions for what is one
// with AVX-512. An operation may change the registers in tmp, and no others but its result.
type vector32 struct {
	isAVX512 bool
	suffix   string
	lanes    int
	// regs are the registers that a hash function can use freely.
	regs     []reg.VecPhysical
	tmp      [5]reg.VecPhysical
	byteSwap reg.VecPhysical
}

func vectors32() []vector32 {
	return []vector32{
		newVector32(false, "AVX2", 8, reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7,
			reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13, reg.Y14, reg.Y15),
		newVector32(true, "AVX512", 16, reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7,
			reg.Z8, reg.Z9, reg.Z10, reg.Z11, reg.Z12, reg.Z13, reg.Z14, reg.Z15),
	}
}

func newVector32(isAVX512 bool, suffix string, lanes int, all ...reg.VecPhysical) vector32 {
	return vector32{isAVX512, suffix, lanes, all[:10], [5]reg.VecPhysical(all[10:15]), all[15]}
}

func (x vector32) size() int { return x.lanes * word32Size }

// either emits the instruction for the vector's instruction set.
func (x vector32) either(avx2, avx512 func(...operand.Op), operands ...operand.Op) {
	if x.isAVX512 {
		avx512(operands...)
	} else {
		avx2(operands...)
	}
}

func (x vector32) move(from, to operand.Op) {
	x.either(func(o ...operand.Op) { build.VMOVDQU(o[0], o[1]) }, build.VMOVDQU32, from, to)
}

func (x vector32) xor(a, b, to operand.Op) {
	x.either(func(o ...operand.Op) { build.VPXOR(o[0], o[1], o[2]) }, build.VPXORD, a, b, to)
}

func (x vector32) add(term operand.Op, to reg.VecPhysical) { build.VPADDD(term, to, to) }

// addConstant adds one word from memory in every lane.
func (x vector32) addConstant(constant operand.Mem, to reg.VecPhysical) {
	if x.isAVX512 {
		build.VPADDD_BCST(constant, to, to)
		return
	}
	build.VPBROADCASTD(constant, x.tmp[0])
	x.add(x.tmp[0], to)
}

func (x vector32) rotateLeft(of reg.VecPhysical, count int, to reg.VecPhysical) {
	if x.isAVX512 {
		build.VPROLD(operand.U8(count), of, to)
		return
	}
	build.VPSRLD(operand.U8(32-count), of, x.tmp[1])
	build.VPSLLD(operand.U8(count), of, to)
	build.VPOR(x.tmp[1], to, to)
}

// logic returns f(p, q, r) for a truth table. With AVX2, p is used as late as it can be, since it is ready last.
func (x vector32) logic(table operand.U8, p, q, r reg.VecPhysical) reg.VecPhysical {
	result := x.tmp[0]
	switch {
	case x.isAVX512:
		// The copy is of an operand that is ready early. So the table is read with the first two swapped.
		x.move(q, result)
		build.VPTERNLOGD(table&0xc3|table&0x30>>2|table&0x0c<<2, r, p, result)
	case table == parity:
		build.VPXOR(q, r, result)
		build.VPXOR(p, result, result)
	case table == choose: // (q^r)&p ^ r
		build.VPXOR(q, r, result)
		build.VPAND(p, result, result)
		build.VPXOR(r, result, result)
	case table == majority: // (q^r)&p ^ q&r
		build.VPXOR(q, r, result)
		build.VPAND(q, r, x.tmp[1])
		build.VPAND(p, result, result)
		build.VPXOR(x.tmp[1], result, result)
	default:
		panic("AVX2 has no code for this truth table")
	}
	return result
}

// group is the messages that share a set of registers.
type group struct {
	vars []reg.VecPhysical
	// words is their message schedule on the stack, a ring of 16 vectors.
	words operand.Mem
	size  int
}

func (g group) word(t int) operand.Mem { return g.words.Offset((t + blockWords) % blockWords * g.size) }

// kernel32 describes a kernel for a hash function with 32-bit words.
type kernel32 struct {
	name      string
	hashWords int
	// groups is more than one where the rounds leave so many units idle that they can do more messages for nothing.
	groups int
	// byteSwap is nil if the words are little-endian.
	byteSwap *operand.Mem
	// rounds emits those of one block. Each variable must end in the register where it began.
	rounds func([]group)
}

func (x vector32) emit(k kernel32) {
	build.TEXT(k.name+x.suffix, 0, signature32)
	state := operand.Mem{Base: build.Load(build.Param("state"), build.GP64())}
	data := operand.Mem{Base: build.Load(build.Param("data"), build.GP64())}
	size, offset := build.Load(build.Param("size"), build.GP64()), build.GP64()
	build.XORQ(offset, offset)
	if k.byteSwap != nil {
		x.either(func(o ...operand.Op) { build.VBROADCASTI128(o[0], o[1]) }, build.VBROADCASTI32X4,
			*k.byteSwap, x.byteSwap)
	}
	stack, groups := alignedLocal(k.groups*blockWords*x.size(), x.size()), make([]group, k.groups)
	eachVariable := func(do func(v reg.VecPhysical, saved operand.Mem)) {
		for n, g := range groups {
			for i, v := range g.vars {
				do(v, state.Offset(i*rowSize+n*x.size()))
			}
		}
	}
	for n := range groups {
		groups[n] = group{x.regs[n*k.hashWords:][:k.hashWords], stack.Offset(n * blockWords * x.size()), x.size()}
	}
	eachVariable(func(v reg.VecPhysical, saved operand.Mem) { x.move(saved, v) })

	build.Label("block")
	for n, g := range groups {
		for t := 0; t < blockWords; t += loadWords {
			x.loadWords(data.Offset(n*x.lanes*wordSize), offset, t, g, k.byteSwap != nil)
		}
	}
	k.rounds(groups)
	build.Comment("Add to the hash so far")
	eachVariable(func(v reg.VecPhysical, saved operand.Mem) {
		x.add(saved, v)
		x.move(v, saved)
	})
	build.ADDQ(operand.U32(block32Size), offset)
	build.CMPQ(offset, size)
	build.JB(operand.LabelRef("block"))
	build.VZEROUPPER()
	build.RET()
}

// loadWords fills four words of the schedule, from t on. Each quarter of a vector is loaded from another lane's
// block, and then each quarter is transposed as a matrix of four by four.
func (x vector32) loadWords(pointers operand.Mem, offset reg.Register, t int, g group, swapsBytes bool) {
	build.Commentf("Load words %d to %d", t, t+loadWords-1)
	rows, spare := x.tmp[:loadWords], x.tmp[loadWords]
	for lane := range x.lanes {
		block := operand.Mem{Base: build.GP64(), Index: offset, Scale: 1}
		build.MOVQ(pointers.Offset(lane*wordSize), block.Base)
		if lane%loadWords == t/loadWords {
			build.PREFETCHT0(block.Offset(prefetch32At))
		}
		row, quarter, words := rows[lane%loadWords], operand.U8(lane/loadWords), block.Offset(t*word32Size)
		switch {
		case quarter == 0:
			build.VMOVDQU(words, row.AsX())
		case x.isAVX512:
			build.VINSERTI32X4(quarter, words, row, row)
		default:
			build.VINSERTI128(quarter, words, row, row)
		}
	}
	build.VPUNPCKLDQ(rows[1], rows[0], spare)
	build.VPUNPCKHDQ(rows[1], rows[0], rows[0])
	build.VPUNPCKLDQ(rows[3], rows[2], rows[1])
	build.VPUNPCKHDQ(rows[3], rows[2], rows[2])
	for i, pair := range [][2]reg.VecPhysical{{spare, rows[1]}, {rows[0], rows[2]}} {
		for half, unpack := range []func(...operand.Op){build.VPUNPCKLQDQ, build.VPUNPCKHQDQ} {
			unpack(pair[1], pair[0], rows[3])
			if swapsBytes {
				build.VPSHUFB(x.byteSwap, rows[3], rows[3])
			}
			x.move(rows[3], g.word(t+2*i+half))
		}
	}
}

// renamed returns the variables as round t calls them. Each round shifts the names, so that no value is moved.
func (g group) renamed(t int) []reg.VecPhysical {
	at := (len(g.vars) - t%len(g.vars)) % len(g.vars)
	return append(append([]reg.VecPhysical{}, g.vars[at:]...), g.vars[:at]...)
}

// alignedLocal returns stack space in which no vector straddles two cache lines.
func alignedLocal(size, vectorSize int) operand.Mem {
	base := build.GP64()
	build.LEAQ(build.AllocLocal(size+vectorSize).Offset(vectorSize-1), base)
	build.ANDQ(operand.I8(-vectorSize), base)
	return operand.Mem{Base: base}
}
