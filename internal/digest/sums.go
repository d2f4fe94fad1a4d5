package digest

import (
	"encoding/hex"
	"strconv"
)

// Sums holds the length of one stream and its digests in a set of algorithms.
// The zero value has none.
type Sums struct {
	raw  []byte // the digests end to end, in the order of Set.All
	size int64
	set  Set
}

// SumsOf returns the sums of a stream that is known to have this size and this digest.
// The algorithm must be a hash, and the value must be well-formed.
func SumsOf(a Algorithm, value string, size int64) Sums {
	raw, _ := hex.DecodeString(value)
	return Sums{raw: raw, size: size, set: Set(0).With(a)}
}

// Size returns the length of the stream in bytes.
func (s Sums) Size() int64 { return s.size }

// Algorithms returns the algorithms that were computed.
func (s Sums) Algorithms() Set { return s.set }

// Hex returns a digest as OCFL writes it, or "" if it was not computed.
func (s Sums) Hex(a Algorithm) string {
	if a == Size && s.set.Has(a) {
		return strconv.FormatInt(s.size, 10)
	}
	return hex.EncodeToString(s.bytes(a))
}

// Matches reports whether the digest was computed and is value, in any letter case.
func (s Sums) Matches(a Algorithm, value string) bool {
	if a == Size {
		return s.set.Has(a) && s.Hex(a) == value
	}
	raw := s.bytes(a)
	if len(raw) == 0 || len(value) != 2*len(raw) {
		return false
	}
	var differs uint16
	for i, b := range raw {
		differs |= (nibbles[value[2*i]]<<4 | nibbles[value[2*i+1]]) ^ uint16(b)
	}
	return differs == 0
}

func (s Sums) bytes(a Algorithm) []byte {
	if !s.set.Has(a) {
		return nil
	}
	start := s.set.before(a).digestBytes()
	return s.raw[start : start+algorithms[a].bytes]
}

// notHex lies outside a byte even when shifted by a nibble.
const notHex = 0x100

var nibbles = func() (table [256]uint16) {
	for c := range table {
		table[c] = notHex
		if n, err := strconv.ParseUint(string(rune(c)), 16, 4); err == nil {
			table[c] = uint16(n)
		}
	}
	return table
}()

// IsHex reports whether s is one or more hex digits, in any letter case.
func IsHex(s string) bool {
	var seen uint16
	for i := range len(s) {
		seen |= nibbles[s[i]]
	}
	return s != "" && seen&notHex == 0
}
