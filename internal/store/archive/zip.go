package archive

import (
	"archive/zip"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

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
	errOverlap     = fmt.Errorf("%w: the entries of the archive overlap, so it unpacks to more than it holds", store.ErrLimit)
)

// scanZip copies what it needs from the central directory, which as
// [zip.File] values would take several times the memory.
func scanZip(ctx context.Context, from *source) (*index, error) {
	reader, err := zip.NewReader(&window{file: from.file}, from.size)
	if isReadError(err) {
		return nil, err
	}
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errNoDirectory
	}
	found := &index{items: make([]tree.Item[entry], 0, len(reader.File))}
	first, packed := from.size, int64(0)
	for i, header := range reader.File {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		e, err := locate(header, from.size)
		if err != nil {
			return nil, err
		}
		if packed += e.packed; packed > from.size {
			return nil, errOverlap
		}
		first = min(first, e.offset)
		name := zipName(&header.FileHeader)
		found.add(name, zipKind(name, header.Mode()), e)
		reader.File[i] = nil
	}
	// A zip that is cut soon after a zip stored inside it ends with the directory of that one.
	if start, ok := firstData(from.file); ok && start < first {
		return nil, errNoDirectory
	}
	return found, nil
}

func isReadError(err error) bool {
	_, ok := errors.AsType[*fs.PathError](err)
	return ok
}

func locate(header *zip.File, archiveSize int64) (entry, error) {
	e := entry{size: int64(min(header.UncompressedSize64, math.MaxInt64)), crc: header.CRC32, packing: zipHeadless}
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

// firstData returns where the data lies of the entry that the file starts with.
func firstData(file io.ReaderAt) (int64, bool) {
	var header [localHeaderSize]byte
	if _, err := file.ReadAt(header[:], 0); err != nil || string(header[:4]) != localSignature {
		return 0, false
	}
	name, extra := binary.LittleEndian.Uint16(header[26:]), binary.LittleEndian.Uint16(header[28:])
	return localHeaderSize + int64(name) + int64(extra), true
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

// zipName returns the name in UTF-8. Many tools write UTF-8 without saying so,
// so only a name that cannot be that is read in the format's own code page.
func zipName(header *zip.FileHeader) string {
	system := header.CreatorVersion >> 8
	fromWindows := system == madeOnFAT || system == madeOnNTFS || system == madeOnHPFS || system == madeOnVFAT
	name := unicodePath(header)
	if fromWindows && !utf8.ValidString(name) {
		name, _ = charmap.CodePage437.NewDecoder().String(name) // every byte has a meaning
	}
	return slashed(name, fromWindows)
}

// unicodePath prefers Info-ZIP's extra field, unless the entry was renamed since it was written.
func unicodePath(header *zip.FileHeader) string {
	for extra := header.Extra; len(extra) >= 4; {
		tag, size := binary.LittleEndian.Uint16(extra), int(binary.LittleEndian.Uint16(extra[2:]))
		if size > len(extra)-4 {
			break
		}
		field := extra[4 : 4+size]
		if tag == unicodePathTag && size > 5 && field[0] == 1 &&
			binary.LittleEndian.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(header.Name)) {
			return string(field[5:])
		}
		extra = extra[4+size:]
	}
	return header.Name
}
