package sha512x

import (
	"crypto/sha512"
	"encoding"
	"encoding/binary"
	"hash"
	"sync"
)

// crypto/sha512 saves its state as this mark, the hash, a partial block and a
// length. Package hash promises that later releases read the same.
const (
	stateMark = "sha\x07"
	stateSize = len(stateMark) + sha512.Size + sha512.BlockSize + 8
)

type resumableHash interface {
	hash.Hash
	encoding.BinaryAppender
	encoding.BinaryUnmarshaler
}

type standard struct {
	digest resumableHash
	state  [stateSize]byte
}

var standards = sync.Pool{New: func() any { return &standard{digest: sha512.New().(resumableHash)} }}

// compressStandard hands a hash to crypto/sha512 for some whole blocks, and takes it back.
func compressStandard(hash *[hashWords]uint64, blocks []byte) {
	std := standards.Get().(*standard)
	defer standards.Put(std)

	clear(std.state[:])
	appendWords(append(std.state[:0], stateMark...), hash)
	if err := std.digest.UnmarshalBinary(std.state[:]); err != nil {
		panic(err)
	}
	std.digest.Write(blocks)
	state, err := std.digest.AppendBinary(std.state[:0])
	if err != nil {
		panic(err)
	}
	for i := range hash {
		hash[i] = binary.BigEndian.Uint64(state[len(stateMark)+8*i:])
	}
}
