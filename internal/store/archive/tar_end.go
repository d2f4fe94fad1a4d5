package archive

import (
	"archive/tar"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
)

// endOfTar says whether the scan ended at the true end. To archive/tar, a file that is cut between
// entries is whole, and so is one with a stretch of zeros in place of a header.
func endOfTar(at *cursor, size int64, err error) error {
	switch {
	case isReadError(err):
		return err
	case at.exhausted:
		return errTruncated
	case errors.Is(err, tar.ErrFieldTooLong), strings.HasSuffix(err.Error(), "sparse map too long"): // not exported
		return errLongMap
	case !errors.Is(err, io.EOF):
		return errHeader
	case isInLastRecord(at.offset, size):
		return checkRest(at, isHeader)
	default:
		return checkRest(at, isNotZero)
	}
}

// isInLastRecord reports whether all from offset on can be the rest of the archive's last record.
// POSIX leaves those bytes undefined. A tar does not state the size of its records.
func isInLastRecord(offset, size int64) bool {
	const largestRecord = 63 * blockSize
	for record := int64(largestRecord); record > size-offset && record > 0; record -= blockSize {
		if size%record == 0 {
			return true
		}
	}
	return false
}

// checkRest fails if any block up to the end of the input is data.
func checkRest(rest io.Reader, isData func(block []byte) bool) error {
	block := make([]byte, blockSize)
	for {
		n, err := io.ReadFull(rest, block)
		switch {
		case isData(block[:n]):
			return errTrailing
		case isReadError(err):
			return err
		case n < blockSize:
			return nil
		}
	}
}

func isNotZero(block []byte) bool {
	return slices.ContainsFunc(block, func(b byte) bool { return b != 0 })
}

func isHeader(block []byte) bool {
	_, err := tar.NewReader(bytes.NewReader(block)).Next()
	return isNotZero(block) && !errors.Is(err, tar.ErrHeader)
}
