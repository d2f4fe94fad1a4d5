package archive

import (
	"archive/zip"
	"encoding/binary"
	"hash/crc32"
	"slices"
	"strings"
	"unicode/utf8"
)

// zipNames reads the names of one zip file, which the format leaves open in two ways: whether a
// backslash is a separator, and how a name is encoded.
type zipNames struct {
	backslashSeparates bool
	// undecoded holds the places in the index of the names that are in a code page of Windows.
	undecoded []int
}

// newZipNames cannot go by the system that a zip says it was made on, because jar and git archive
// always say Windows. It looks for a name in which a backslash can only be a separator.
func newZipNames(files []*zip.File) *zipNames {
	return &zipNames{backslashSeparates: slices.ContainsFunc(files, func(file *zip.File) bool {
		name := file.Name
		return strings.Contains(name, `\`) && madeOnWindows(&file.FileHeader) &&
			(!strings.Contains(name, "/") || strings.HasSuffix(name, `\`) || strings.HasSuffix(name, `\`+inventoryName))
	})}
}

func madeOnWindows(header *zip.FileHeader) bool {
	system := header.CreatorVersion >> 8
	return system == madeOnFAT || system == madeOnNTFS || system == madeOnHPFS || system == madeOnVFAT
}

// add puts an entry in the index. Many tools write UTF-8 without saying so, so only a name that
// cannot be UTF-8 is taken to be in a code page.
func (z *zipNames) add(to *index, header *zip.FileHeader, e Entry) {
	name := slashed(unicodePath(header), z.backslashSeparates)
	if to.add(name, zipKind(name, header.Mode()), e) && madeOnWindows(header) && !utf8.ValidString(name) {
		z.undecoded = append(z.undecoded, len(to.items)-1)
	}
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
