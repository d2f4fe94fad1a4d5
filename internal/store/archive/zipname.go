package archive

import (
	"archive/zip"
	"encoding/binary"
	"hash/crc32"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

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
