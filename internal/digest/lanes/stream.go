package lanes

import (
	"crypto/sha512"
	"encoding/binary"
)

// Stream is one message on its way through the kernels of a function. It must not be copied.
type Stream struct {
	function *Function
	blocks   []byte // the input to hash next
	ending   []byte // the padded last blocks, which follow it
	hash     hashState
	length   uint64
	buffer   [2 * sha512.BlockSize]byte // holds ending
}

// Reset makes the stream an empty message. It must be called first.
func (s *Stream) Reset(f *Function) { *s = Stream{function: f, hash: f.initial} }

// Feed gives a drained stream its next input, which must stay unchanged until it
// is drained again. Any input but the last must be whole blocks.
func (s *Stream) Feed(data []byte, last bool) {
	s.length += uint64(len(data))
	whole := len(data) &^ (s.function.BlockSize() - 1)
	s.blocks = data[:whole]
	if last {
		s.ending = s.pad(data[whole:])
	} else if whole != len(data) {
		panic("lanes: part of a block before the end of a stream")
	}
	s.consume(0)
}

// pad follows FIPS 180-4, section 5.1. MD5 differs only in the order of bytes.
func (s *Stream) pad(rest []byte) []byte {
	f := s.function
	padded := s.buffer[:2*f.BlockSize()]
	if len(rest)+1+2*f.wordSize <= f.BlockSize() {
		padded = padded[:f.BlockSize()]
	}
	padded[copy(padded, rest)] = 0x80
	if bits := padded[len(padded)-8:]; f.littleEndian {
		binary.LittleEndian.PutUint64(bits, s.length<<3)
	} else {
		binary.BigEndian.PutUint64(bits, s.length<<3)
	}
	if f.wordSize == 8 {
		binary.BigEndian.PutUint64(padded[len(padded)-16:], s.length>>61)
	}
	return padded
}

func (s *Stream) consume(size int) {
	if s.blocks = s.blocks[size:]; len(s.blocks) == 0 {
		s.blocks, s.ending = s.ending, nil
	}
}

// Drained reports whether all the input so far has been hashed.
func (s *Stream) Drained() bool { return len(s.blocks) == 0 }

// AppendSum appends the digest of a stream that is drained of its last input.
func (s *Stream) AppendSum(b []byte) []byte {
	return s.function.appendWords(b, &s.hash, s.function.littleEndian)
}
