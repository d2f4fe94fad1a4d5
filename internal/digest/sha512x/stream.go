package sha512x

import (
	"crypto/sha512"
	"encoding/binary"
)

const (
	hashWords  = 8
	lengthSize = 16 // of the length in bits that ends the padding
)

// initialHash is from FIPS 180-4, section 5.3.5.
var initialHash = [hashWords]uint64{
	0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1,
	0x510e527fade682d1, 0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179,
}

// Stream is one message on its way through a kernel, which may be another at
// each step. The zero value is an empty message. A stream must not be copied.
type Stream struct {
	blocks []byte // the input to hash next
	ending []byte // the padded last blocks, which follow it
	hash   [hashWords]uint64
	length uint64
	buffer [2 * sha512.BlockSize]byte // holds ending
}

// Feed gives a drained stream its next input, which must stay unchanged until it
// is drained again. Any input but the last must be whole blocks.
func (s *Stream) Feed(data []byte, last bool) {
	if s.length == 0 {
		s.hash = initialHash
	}
	s.length += uint64(len(data))
	whole := len(data) - len(data)%sha512.BlockSize
	s.blocks = data[:whole]
	if last {
		s.ending = s.pad(data[whole:])
	} else if whole != len(data) {
		panic("sha512x: part of a block before the end of a stream")
	}
	s.consume(0)
}

// pad follows section 5.1.2.
func (s *Stream) pad(rest []byte) []byte {
	padded := s.buffer[:]
	if len(rest)+1+lengthSize <= sha512.BlockSize {
		padded = padded[:sha512.BlockSize]
	}
	padded[copy(padded, rest)] = 0x80
	bits := padded[len(padded)-lengthSize:]
	binary.BigEndian.PutUint64(bits, s.length>>61)
	binary.BigEndian.PutUint64(bits[8:], s.length<<3)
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
func (s *Stream) AppendSum(b []byte) []byte { return appendWords(b, &s.hash) }

func appendWords(b []byte, hash *[hashWords]uint64) []byte {
	for _, word := range hash {
		b = binary.BigEndian.AppendUint64(b, word)
	}
	return b
}
