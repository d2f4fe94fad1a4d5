package archive

import (
	"errors"
	"fmt"
	"io"
	"os"
	"sync/atomic"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// entry says where the bytes of a file lie. It is small and has no pointers,
// since an archive may hold millions.
type entry struct {
	offset, packed int64 // the span of the archive
	size           int64 // once unpacked
	crc            uint32
	packing        packing
	hardLinked     bool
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
	zipHeadless
	tarDangling
)

var unreadable = map[packing]error{
	zipUnknown:   errors.New("the entry is packed by a method other than store or deflate"),
	zipEncrypted: errors.New("the entry is encrypted"),
	zipHeadless:  fmt.Errorf("%w: the entry is not where the directory of the archive says", store.ErrDamaged),
	tarDangling:  errors.New("the entry is a hard link to a file that is not in the archive"),
}

// source is the file that holds the entries.
type source struct {
	file     *os.File
	size     int64
	modified time.Time

	looked  atomic.Int64 // when it was last compared with those, in Unix milliseconds
	altered atomic.Bool
}

func (*source) Stat(item tree.Item[entry]) (store.Info, error) { return describe(item), nil }

func describe(item tree.Item[entry]) store.Info {
	return store.Info{Size: item.Value.size, Kind: item.Kind, HardLinked: item.Value.hardLinked}
}

func (s *source) Open(item tree.Item[entry]) (store.File, error) {
	e := item.Value
	if err := unreadable[e.packing]; err != nil {
		return nil, err
	}
	if limit := allowance(e.packed); e.size > limit {
		return nil, errUnpacks(e.packed, limit)
	}
	span := io.NewSectionReader(s.file, e.offset, e.packed)
	content := io.NopCloser(span)
	switch e.packing {
	case tarSparse:
		filled, err := fillHoles(span)
		if err != nil {
			return nil, store.WithoutPath(err)
		}
		content = io.NopCloser(filled)
	case zipStored:
		content = &verified{ReadCloser: content, entry: e}
	case zipDeflated:
		content = &verified{ReadCloser: inflate(span), entry: e}
	default:
	}
	return &file{ReadCloser: content, source: s, info: describe(item)}, nil
}

// changed reports whether the archive was written to since its index was read.
// Without cause for doubt it looks once a millisecond, not for each small file.
func (s *source) changed(doubt bool) bool {
	if now := time.Now().UnixMilli(); s.looked.Swap(now) != now || doubt {
		if info, err := s.file.Stat(); err == nil && (info.Size() != s.size || !info.ModTime().Equal(s.modified)) {
			s.altered.Store(true)
		}
	}
	return s.altered.Load()
}

type file struct {
	io.ReadCloser
	source *source
	info   store.Info
	count  int64
}

func (f *file) Info() store.Info { return f.info }

func (f *file) Read(p []byte) (int, error) {
	n, err := f.ReadCloser.Read(p)
	f.count += int64(n)
	if err != nil && f.source.changed(err != io.EOF || f.count < f.info.Size) {
		return n, fmt.Errorf("the archive %w", store.ErrChanged)
	}
	return n, store.WithoutPath(err)
}
