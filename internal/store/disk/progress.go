package disk

import (
	"io"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// progress checks that a file keeps the size that it had when it was opened.
type progress struct {
	info   store.Info
	offset int64
	end    error // what all further reads give
}

func (p *progress) Info() store.Info { return p.info }

// advance accounts for a read that gave n of the bytes asked for. A short read
// that reaches the size is the end, which saves asking again.
func (p *progress) advance(n, asked int) (int, error) {
	p.offset += int64(n)
	switch {
	case p.offset > p.info.Size, p.offset < p.info.Size && n == 0:
		n, p.end = 0, store.ErrChanged
	case p.offset == p.info.Size && n < asked:
		p.end = io.EOF
	}
	return n, p.end
}
