package archive

import (
	"bytes"
	"encoding/binary"
	"io"
)

// firstData returns where the data lies of the entry that the file starts with.
func firstData(file io.ReaderAt) (int64, bool) {
	var header [localHeaderSize]byte
	if _, err := file.ReadAt(header[:], 0); err != nil || string(header[:4]) != localSignature {
		return 0, false
	}
	name, extra := binary.LittleEndian.Uint16(header[26:]), binary.LittleEndian.Uint16(header[28:])
	return localHeaderSize + int64(name) + int64(extra), true
}

// hasLocalName reports whether the header at an offset has that name, as far as it can
// be read. Some tools differ between the two places in the separator.
func hasLocalName(file io.ReaderAt, offset int64, name string) bool {
	header := make([]byte, localHeaderSize+len(name))
	if _, err := file.ReadAt(header, offset); err != nil {
		return true
	}
	local, length := string(header[localHeaderSize:]), int(binary.LittleEndian.Uint16(header[26:]))
	return length == len(name) && slashed(local, true) == slashed(name, true)
}

// isSplit reports whether the record that ends a zip says that it is not on the first disk.
func isSplit(file io.ReaderAt, size int64) bool {
	const endSignature, endSize, longestComment, seeZip64 = "PK\x05\x06", 22, 1<<16 - 1, 0xffff
	tail := make([]byte, min(size, endSize+longestComment))
	if _, err := file.ReadAt(tail, size-int64(len(tail))); err != nil || len(tail) < endSize {
		return false // the scan meets that again
	}
	at := bytes.LastIndex(tail[:len(tail)-endSize+len(endSignature)], []byte(endSignature))
	if at < 0 {
		return false
	}
	disk, comment := binary.LittleEndian.Uint16(tail[at+4:]), binary.LittleEndian.Uint16(tail[at+20:])
	return disk != 0 && disk != seeZip64 && at+endSize+int(comment) == len(tail)
}

// oneDisk corrects the zip64 locator for archive/zip, which reads that record by itself and wants
// the number of disks in it to be 1. OneDrive and Windows 10 write 0 in archives over 4 GB.
type oneDisk struct{ io.ReaderAt }

func (o oneDisk) ReadAt(p []byte, offset int64) (int, error) {
	const signature, size, disksAt = "PK\x06\x07", 20, 16
	n, err := o.ReaderAt.ReadAt(p, offset)
	if n == size && string(p[:len(signature)]) == signature && binary.LittleEndian.Uint32(p[disksAt:]) == 0 {
		p[disksAt] = 1
	}
	return n, err
}
