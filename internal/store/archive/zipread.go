package archive

import (
	"bufio"
	"compress/flate"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

var (
	errCRC     = fmt.Errorf("%w: the entry fails its CRC", store.ErrDamaged)
	errSize    = fmt.Errorf("%w: the entry does not have the size that the archive records", store.ErrDamaged)
	errInflate = fmt.Errorf("%w: the entry cannot be unpacked", store.ErrDamaged)
)

// verified compares the bytes of a zip entry with its size and CRC.
type verified struct {
	io.ReadCloser
	entry Entry
	count int64
	crc   uint32
}

func (v *verified) Read(p []byte) (int, error) {
	n, err := v.ReadCloser.Read(p)
	left := max(v.entry.size-v.count, 0)
	v.count += int64(n)
	if v.count > v.entry.size {
		return int(left), errSize
	}
	v.crc = crc32.Update(v.crc, crc32.IEEETable, p[:n])
	switch {
	case err == nil || isReadError(err):
	case err != io.EOF:
		err = errInflate
	case v.count < v.entry.size:
		err = errSize
	case v.crc != v.entry.crc:
		err = errCRC
	}
	return n, err
}

// inflater is kept for the next entry, since making one costs more than
// unpacking a small file.
type inflater struct {
	input  *bufio.Reader
	output io.Reader
}

var inflaters = sync.Pool{New: func() any {
	input := bufio.NewReaderSize(nil, 64<<10)
	return &inflater{input, flate.NewReader(input)}
}}

// inflation is the use of an inflater for one entry.
type inflation struct {
	inflater *inflater
	packed   io.Closer
}

func inflate(packed io.ReadCloser) io.ReadCloser {
	reused := inflaters.Get().(*inflater)
	reused.input.Reset(packed)
	_ = reused.output.(flate.Resetter).Reset(reused.input, nil) // it has no way to fail
	return &inflation{reused, packed}
}

func (i *inflation) Read(p []byte) (int, error) {
	if i.inflater == nil {
		return 0, readError{fs.ErrClosed}
	}
	return i.inflater.output.Read(p)
}

func (i *inflation) Close() error {
	if i.inflater != nil {
		inflaters.Put(i.inflater)
		i.inflater = nil
	}
	return i.packed.Close()
}
