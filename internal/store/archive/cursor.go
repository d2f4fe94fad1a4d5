package archive

import (
	"errors"
	"io"
)

const blockSize = 512

// cursor is a buffered reader that can seek, which spares several system calls
// for each header. It also learns the offsets that archive/tar keeps to itself.
type cursor struct {
	file      io.ReaderAt
	offset    int64
	header    int64 // where the headers of the last entry began
	exhausted bool  // a read met the end of the file

	ahead  []byte // the bytes at offset
	buffer [32 << 10]byte
}

// watchForHeader takes the next read of a whole block for the start of an
// entry: what is read before it is the last byte and padding of the one before.
func (c *cursor) watchForHeader() { c.header = -1 }

func (c *cursor) Read(p []byte) (int, error) {
	if c.header < 0 && len(p) == blockSize && c.offset%blockSize == 0 {
		c.header = c.offset
	}
	if len(c.ahead) == 0 {
		n, err := c.file.ReadAt(c.buffer[:], c.offset)
		if n == 0 {
			c.exhausted = err == io.EOF
			return 0, err
		}
		c.ahead = c.buffer[:n]
	}
	n := copy(p, c.ahead)
	c.advance(int64(n))
	return n, nil
}

// Seek only goes forward from where it is.
func (c *cursor) Seek(distance int64, whence int) (int64, error) {
	if whence != io.SeekCurrent || distance < 0 || c.offset+distance < 0 {
		return 0, errors.ErrUnsupported
	}
	c.advance(distance)
	return c.offset, nil
}

func (c *cursor) advance(distance int64) {
	c.offset += distance
	c.ahead = c.ahead[min(distance, int64(len(c.ahead))):]
}
