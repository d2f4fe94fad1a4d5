// Package digest holds the digest algorithms of OCFL and the pool that all
// hashing goes through.
package digest

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"hash"
	"hash/crc32"
	"iter"
	"math/bits"
	"strconv"

	"golang.org/x/crypto/blake2b"
)

// Algorithm is a digest algorithm. Those up to Size are OCFL's own, from the
// specification and from extension 0009.
type Algorithm uint8

// The algorithms. The zero value stands for any name that is not known.
const (
	Unknown Algorithm = iota
	SHA512
	SHA256
	SHA1
	MD5
	BLAKE2b512
	BLAKE2b384
	BLAKE2b256
	BLAKE2b160
	SHA512t256
	Size // the length in decimal, which extension 0009 treats as a digest

	CRC32  // only in fixity blocks, where ocfl-js writes it
	SHA224 // only in bags
	SHA384 // only in bags
)

var algorithms = [...]struct {
	name  string
	bytes int
	new   func() hash.Hash
}{
	Unknown:    {name: "unknown"},
	SHA512:     {"sha512", sha512.Size, sha512.New},
	SHA256:     {"sha256", sha256.Size, sha256.New},
	SHA1:       {"sha1", sha1.Size, sha1.New},
	MD5:        {"md5", md5.Size, md5.New},
	BLAKE2b512: {"blake2b-512", 64, newBLAKE2b(64)},
	BLAKE2b384: {"blake2b-384", 48, newBLAKE2b(48)},
	BLAKE2b256: {"blake2b-256", 32, newBLAKE2b(32)},
	BLAKE2b160: {"blake2b-160", 20, newBLAKE2b(20)},
	SHA512t256: {"sha512/256", sha512.Size256, sha512.New512_256},
	Size:       {name: "size"},
	CRC32:      {"crc32", crc32.Size, func() hash.Hash { return crc32.NewIEEE() }},
	SHA224:     {"sha224", sha256.Size224, sha256.New224},
	SHA384:     {"sha384", sha512.Size384, sha512.New384},
}

func newBLAKE2b(size int) func() hash.Hash {
	return func() hash.Hash {
		h, _ := blake2b.New(size, nil) // fails only for a size over 64, or a key
		return h
	}
}

// Lookup returns the OCFL algorithm of that name, or Unknown.
func Lookup(name string) Algorithm {
	for a := SHA512; a <= Size; a++ {
		if algorithms[a].name == name {
			return a
		}
	}
	return Unknown
}

// LookupFixity is Lookup for the name of a fixity block, which may also be crc32.
func LookupFixity(name string) Algorithm {
	if name == CRC32.String() {
		return CRC32
	}
	return Lookup(name)
}

// String returns the name that OCFL gives the algorithm.
func (a Algorithm) String() string { return algorithms[a].name }

// IsHash reports whether the algorithm's values are hexadecimal digests, which
// is so for all but Size and Unknown.
func (a Algorithm) IsHash() bool { return algorithms[a].new != nil }

// HexLen returns the number of hex digits in a digest, or 0 unless IsHash.
func (a Algorithm) HexLen() int { return 2 * algorithms[a].bytes }

// New returns an implementation that uses no kernel. The algorithm must be a hash.
func (a Algorithm) New() hash.Hash { return algorithms[a].new() }

// Hex returns the digest of a short input, such as an id, as OCFL writes it.
func (a Algorithm) Hex(data []byte) string {
	if a == Size {
		return strconv.Itoa(len(data))
	}
	h := a.New()
	h.Write(data)
	return hex.EncodeToString(h.Sum(nil))
}

// WellFormed reports whether value could be a digest in this algorithm.
func (a Algorithm) WellFormed(value string) bool {
	if a == Size {
		n, err := strconv.ParseUint(value, 10, 64)
		return err == nil && strconv.FormatUint(n, 10) == value
	}
	return len(value) == a.HexLen() && IsHex(value)
}

// Set is a set of algorithms.
type Set uint16

// With returns the set with a added. Unknown is never a member.
func (s Set) With(a Algorithm) Set { return (s | 1<<a) &^ (1 << Unknown) }

// before returns the members whose constants are less than a.
func (s Set) before(a Algorithm) Set { return s & (1<<a - 1) }

func (s Set) count() int { return bits.OnesCount16(uint16(s)) }

// digestBytes returns the length of the members' digests together.
func (s Set) digestBytes() (total int) {
	for a := range s.All() {
		total += algorithms[a].bytes
	}
	return total
}

// Has reports whether a is in the set.
func (s Set) Has(a Algorithm) bool { return s&(1<<a) != 0 }

// All yields the members in the order of their constants.
func (s Set) All() iter.Seq[Algorithm] {
	return func(yield func(Algorithm) bool) {
		for rest := uint16(s); rest != 0; rest &= rest - 1 {
			if !yield(Algorithm(bits.TrailingZeros16(rest))) {
				return
			}
		}
	}
}
