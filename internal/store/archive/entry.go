package archive

import (
	"errors"
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Entry says where the bytes of a file lie. It is small and has no pointers,
// since an archive may hold millions.
type Entry struct {
	offset, packed int64 // the span of the archive
	size           int64 // once unpacked
	modified       int64 // in Unix seconds
	crc            uint32
	packing        packing
	hardLinked     bool
}

// Info describes an entry of the given kind.
func (e Entry) Info(kind store.Kind) store.Info {
	return store.Info{Size: e.size, Modified: e.modified, Kind: kind, HardLinked: e.hardLinked}
}

// packing says how to get the bytes of an entry, or why that cannot be done.
type packing uint8

const (
	tarPlain packing = iota
	tarSparse
	zipStored
	zipDeflated
	zipUnknown
	zipEncrypted
	zipMisplaced
	tarDangling
)

var unreadable = map[packing]error{
	zipUnknown:   errors.New("the entry is packed by a method other than store or deflate"),
	zipEncrypted: errors.New("the entry is encrypted"),
	zipMisplaced: fmt.Errorf("%w: the entry is not where the index of the archive says", store.ErrDamaged),
	tarDangling:  errors.New("the entry is a hard link to a file that is not in the archive"),
}
