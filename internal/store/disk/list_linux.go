//go:build !purego

package disk

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"iter"
	"math"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sys/unix"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

type direntBuffer [32 << 10]byte

var direntBuffers = sync.Pool{New: func() any { return new(direntBuffer) }}

func (d *dir) List() ([]store.Entry, error) {
	d.inUse.RLock()
	defer d.inUse.RUnlock()
	d.listing.Lock()
	defer d.listing.Unlock()
	if d.denied != nil {
		return nil, d.denied
	}
	if d.listed {
		if _, err := unix.Seek(d.fd, 0, io.SeekStart); err != nil {
			return nil, err
		}
	}
	d.listed = true

	buffer := direntBuffers.Get().(*direntBuffer)
	defer direntBuffers.Put(buffer)
	var entries []store.Entry
	for {
		n, err := uninterrupted(func() (int, error) { return unix.Getdents(d.fd, buffer[:]) })
		if err != nil {
			return nil, err
		}
		if entries, err = d.appendEntries(entries, buffer[:n]); err != nil {
			return nil, err
		}
		if n == 0 || endsDirectory(buffer[:n]) {
			return sorted(entries), nil
		}
	}
}

// appendEntries adds what one getdents call gave. The names share one string.
func (d *dir) appendEntries(entries []store.Entry, records []byte) ([]store.Entry, error) {
	count, size := 0, 0
	for name := range dirents(records) {
		count, size = count+1, size+len(name)
	}
	entries = slices.Grow(entries, count)
	var names strings.Builder
	names.Grow(size)
	for name, direntType := range dirents(records) {
		names.Write(name)
		// A d_type is the type bits of a mode, shifted down.
		entry := store.Entry{Name: names.String()[names.Len()-len(name):], Kind: kindOf(uint32(direntType) << 12)}
		if direntType == unix.DT_UNKNOWN {
			info, err := statName(d.fd, entry.Name)
			if errors.Is(err, fs.ErrNotExist) {
				return nil, store.ErrChanged
			} else if err != nil {
				return nil, err
			}
			entry.Kind = info.Kind
		}
		entries = append(entries, entry)
	}
	return entries, nil
}

// endsDirectory reports whether the last record is marked as that, which saves
// asking again. ext4 does so with the highest position, which nothing can follow.
func endsDirectory(records []byte) bool {
	for {
		length := int(binary.NativeEndian.Uint16(records[lengthOffset:]))
		if length == len(records) {
			return binary.NativeEndian.Uint64(records[positionOffset:]) == math.MaxInt64
		}
		records = records[length:]
	}
}

// Offsets in struct linux_dirent64.
const (
	positionOffset = 8
	lengthOffset   = 16
	typeOffset     = 18
	nameOffset     = 19
)

// dirents yields the name and d_type of each record, but for "." and "..".
func dirents(records []byte) iter.Seq2[[]byte, byte] {
	return func(yield func([]byte, byte) bool) {
		for rest := records; len(rest) > 0; {
			record := rest[:binary.NativeEndian.Uint16(rest[lengthOffset:])]
			rest = rest[len(record):]
			name := record[nameOffset:]
			name = name[:bytes.IndexByte(name, 0)]
			if string(name) != "." && string(name) != ".." && !yield(name, record[typeOffset]) {
				return
			}
		}
	}
}
