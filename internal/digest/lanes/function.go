package lanes

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding"
	"encoding/binary"
	"hash"
	"sync"
)

// Function is a hash function.
type Function struct {
	name string
	// A block has 16 words, and the length at the end of the padding has two.
	hashWords, wordSize int
	littleEndian        bool
	new                 func() hash.Hash

	mark      []byte
	initial   hashState
	standards sync.Pool // of *standard
}

// The functions.
var (
	MD5    = newFunction(&Function{name: "md5", wordSize: 4, littleEndian: true, new: md5.New})
	SHA1   = newFunction(&Function{name: "sha1", wordSize: 4, new: sha1.New})
	SHA256 = newFunction(&Function{name: "sha256", wordSize: 4, new: sha256.New})
	SHA512 = newFunction(&Function{name: "sha512", wordSize: 8, new: sha512.New})
)

// hashState has one word of a hash in each element, also where the words have only 32 bits.
type hashState [8]uint64

// The standard library saves a hash as a mark, the words, a partial block and a length.
// Package hash promises that later releases read the same.
const (
	markSize     = 4
	maxSavedSize = markSize + sha512.Size + sha512.BlockSize + 8
)

type resumableHash interface {
	hash.Hash
	encoding.BinaryAppender
	encoding.BinaryUnmarshaler
}

type standard struct {
	digest resumableHash
	saved  [maxSavedSize]byte
}

// newFunction takes the rest of the function's description from the standard library.
func newFunction(f *Function) *Function {
	f.standards.New = func() any { return &standard{digest: f.new().(resumableHash)} }
	std := f.standards.New().(*standard)
	f.hashWords = std.digest.Size() / f.wordSize
	f.mark = f.save(std, &f.initial)[:markSize]
	return f
}

// BlockSize returns the number of bytes that the function takes at a time.
func (f *Function) BlockSize() int { return 16 * f.wordSize }

// compressStandard hands a hash to the standard library for some whole blocks, and takes it back.
func (f *Function) compressStandard(state *hashState, blocks []byte) {
	std := f.standards.Get().(*standard)
	defer f.standards.Put(std)
	clear(std.saved[:])
	saved := f.appendWords(append(std.saved[:0], f.mark...), state, false)
	if err := std.digest.UnmarshalBinary(saved[:len(saved)+f.BlockSize()+8]); err != nil {
		panic(err)
	}
	std.digest.Write(blocks)
	f.save(std, state)
}

// save copies the standard library's words into state, and returns its whole saved form.
func (f *Function) save(std *standard, state *hashState) []byte {
	saved, err := std.digest.AppendBinary(std.saved[:0])
	if err != nil {
		panic(err)
	}
	for i := range f.hashWords {
		if word := saved[markSize+i*f.wordSize:]; f.wordSize == 8 {
			state[i] = binary.BigEndian.Uint64(word)
		} else {
			state[i] = uint64(binary.BigEndian.Uint32(word))
		}
	}
	return saved
}

func (f *Function) appendWords(b []byte, state *hashState, littleEndian bool) []byte {
	for _, word := range state[:f.hashWords] {
		switch {
		case f.wordSize == 8:
			b = binary.BigEndian.AppendUint64(b, word)
		case littleEndian:
			b = binary.LittleEndian.AppendUint32(b, uint32(word))
		default:
			b = binary.BigEndian.AppendUint32(b, uint32(word))
		}
	}
	return b
}
