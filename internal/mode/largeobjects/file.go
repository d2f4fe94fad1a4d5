package largeobjects

import (
	"context"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/fixity"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// file is a large object on storage.
type file struct {
	target.Site
	// isBare is true if its name has no extension.
	isBare bool

	mu   sync.Mutex
	sums digest.Sums
	err  error
}

// digest reads the file, unless it has already been read for this algorithm or could not be read.
// It also returns how many bytes this call has verified.
func (f *file) digest(ctx context.Context, algorithm digest.Algorithm) (actual string, bytesRead int64, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.err == nil && !f.sums.Algorithms().Has(algorithm) {
		f.sums, f.err = f.hash(ctx, f.sums.Algorithms().With(algorithm))
		bytesRead = f.sums.Size()
	}
	return f.sums.Hex(algorithm), bytesRead, f.err
}

func (f *file) hash(ctx context.Context, algorithms digest.Set) (digest.Sums, error) {
	stream, err := f.Volume.Top.Open(f.Path)
	if err != nil {
		return digest.Sums{}, err
	}
	defer stream.Close()
	return fixity.Sums(ctx, stream, algorithms)
}
