package archive

import (
	"errors"
	"io"
)

const blockSize = 512

// cursor is a reader that learns the offsets which archive/tar does not tell.
type cursor struct {
	file      io.ReaderAt
	offset    int64
	header    int64 // where the headers of the last entry began
	exhausted bool  // a read met the end of the file
}

// watchForHeader takes the next read of a whole block for the start of an
// entry: what is read before it is the last byte and padding of the one before.
func (c *cursor) watchForHeader() { c.header = -1 }

func (c *cursor) Read(p []byte) (int, error) {
	if c.header < 0 && len(p) == blockSize && c.offset%blockSize == 0 {
		c.header = c.offset
	}
	n, err := c.file.ReadAt(p, c.offset)
	c.offset += int64(n)
	if n > 0 {
		return n, nil
	}
	c.exhausted = errors.Is(err, io.EOF)
	return 0, err
}

// Seek only goes forward from where it is.
func (c *cursor) Seek(distance int64, whence int) (int64, error) {
	if whence != io.SeekCurrent || distance < 0 || c.offset+distance < 0 {
		return 0, errors.ErrUnsupported
	}
	c.offset += distance
	return c.offset, nil
}
