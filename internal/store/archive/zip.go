package archive

import (
	"archive/zip"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// Values from PKWARE's APPNOTE.TXT.
const (
	localSignature  = "PK\x03\x04"
	localHeaderSize = 30
	flagEncrypted   = 1
	unicodePathTag  = 0x7075

	madeOnFAT  = 0
	madeOnNTFS = 10
	madeOnHPFS = 11 // NTFS, to Info-ZIP
	madeOnVFAT = 14
)

var (
	errNoDirectory = fmt.Errorf("%w: the archive is cut short, or is not a zip file", store.ErrDamaged)
	errSplit       = errors.New("the archive is one part of a split zip; join the parts with zip -s 0")
	errTwoNames    = fmt.Errorf("%w: an entry has one name in its header and another in the index", store.ErrDamaged)
	errOverlap     = fmt.Errorf("%w: the entries of the archive overlap", store.ErrLimit)
)

// scanZip copies what it needs from the central directory, which as
// [zip.File] values would take several times the memory.
func scanZip(ctx context.Context, from *Reader) (*index, error) {
	view := &window{file: from}
	if isSplit(view, from.size) {
		return nil, errSplit
	}
	reader, err := zip.NewReader(oneDisk{view}, from.size)
	if isReadError(err) {
		return nil, err
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errNoDirectory
	}
	found := &index{items: make([]tree.Item[Entry], 0, len(reader.File))}
	names := newZipNames(reader.File)
	start, startsWithEntry := firstData(view)
	first, packed := from.size, int64(0)
	for i, header := range reader.File {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e, err := locate(header, from.size)
		if err != nil {
			return nil, err
		}
		if e.packing != zipMisplaced && !hasLocalName(view, view.latest, header.Name) {
			return nil, errTwoNames
		}
		if packed += e.packed; packed > from.size {
			return nil, errOverlap
		}
		first = min(first, e.offset)
		names.add(found, &header.FileHeader, e)
		reader.File[i] = nil
	}
	// A zip that is cut soon after a zip stored inside it ends with the directory of that one.
	if startsWithEntry && start < first {
		return nil, errNoDirectory
	}
	names.decode(found, from)
	return found, nil
}

func locate(header *zip.File, archiveSize int64) (Entry, error) {
	size := int64(min(header.UncompressedSize64, math.MaxInt64))
	e := Entry{size: size, modified: max(header.Modified.Unix(), 0), crc: header.CRC32, packing: zipMisplaced}
	offset, err := header.DataOffset()
	if isReadError(err) {
		return e, err
	}
	if err != nil || offset > archiveSize || header.CompressedSize64 > uint64(archiveSize-offset) {
		return e, nil //nolint:nilerr // Opening the entry gives the error, and the others can still be read.
	}
	e.offset, e.packed = offset, int64(header.CompressedSize64)
	switch {
	case header.Flags&flagEncrypted != 0:
		e.packing = zipEncrypted
	case header.Method == zip.Store:
		e.packing = zipStored
	case header.Method == zip.Deflate:
		e.packing = zipDeflated
	default:
		e.packing = zipUnknown
	}
	return e, nil
}

func zipKind(name string, mode fs.FileMode) store.Kind {
	switch {
	case mode.IsDir() || strings.HasSuffix(name, "/"):
		return store.Directory
	case mode&fs.ModeSymlink != 0:
		return store.Symlink
	case mode.IsRegular():
		return store.Regular
	}
	return store.Special
}
