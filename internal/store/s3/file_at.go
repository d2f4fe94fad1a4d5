package s3

import (
	"context"
	"errors"
	"io"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// fileAt reads ranges of one version of a file. It holds no connection between reads.
type fileAt struct {
	*source
	buffers *buffers
}

// OpenAt implements [store.RandomAccess].
func (d *dir) OpenAt(path string) (store.FileAt, error) {
	info, err := d.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.Kind != store.Regular {
		return nil, store.ErrNotRegular
	}
	from := &source{client: d.client, key: d.prefix + path}
	first, err := from.begin(d.client.ctx, versionOf(info), min(info.Size, 1))
	if err != nil {
		return nil, err
	}
	_, _ = io.CopyN(io.Discard, first.body, 1) // so that the connection can be used again
	first.body.Close()
	return fileAt{from, d.buffers}, nil
}

func (f fileAt) Section(offset, length int64) io.ReadCloser {
	ctx, cancel := context.WithCancel(f.client.ctx)
	section := &file{ctx: ctx, cancel: cancel, source: f.source, buffers: f.buffers}
	section.next, section.end = min(offset, f.size), min(offset+length, f.size)
	section.direct = section.nextSpan()
	return section
}

func (f fileAt) ReadAt(p []byte, offset int64) (n int, err error) {
	section := f.Section(offset, int64(len(p)))
	defer section.Close()
	if n, err = io.ReadFull(section, p); errors.Is(err, io.ErrUnexpectedEOF) {
		err = io.EOF
	}
	return n, err
}

func (f fileAt) Info() store.Info { return f.info() }

// Changed is false, since every reply is compared with the first.
func (fileAt) Changed() bool { return false }

func (fileAt) Close() error { return nil }
