package shard

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
)

// Shard is one of Count parts of the objects. The zero value is all of them.
type Shard struct{ Index, Count int }

// Parse reads "I/N", where I counts modulo N.
func Parse(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, badIndex := strconv.ParseUint(first, 10, 31)
	count, badCount := strconv.ParseUint(second, 10, 20)
	if badIndex != nil || badCount != nil || count == 0 {
		return Shard{}, fmt.Errorf("%q is not I/N with whole numbers, such as 2/8", text)
	}
	return Shard{Index: int(index % count), Count: int(count)}, nil
}

// Owns reports whether the object at a path from the run's start is this shard's to read.
func (s Shard) Owns(key string) bool {
	return s.Count < 2 || keyHash(key)%uint64(s.Count) == uint64(s.Index)
}

// keyHash decides which shard's ledger knows an object, so it must never change.
func keyHash(key string) uint64 {
	sum := sha256.Sum256([]byte(key))
	return binary.BigEndian.Uint64(sum[:])
}
