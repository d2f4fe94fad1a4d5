package digest

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"sync/atomic"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/digest/lanes"
)

// noise is the source of all test content.
var noise = func() []byte {
	data := make([]byte, 16<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}()

func setOf(members ...Algorithm) (set Set) {
	for _, a := range members {
		set = set.With(a)
	}
	return set
}

// eachKernel runs a test once for each kernel that a pool can choose here.
func eachKernel(t *testing.T, test func(*testing.T)) {
	t.Helper()
	for _, k := range lanes.Available(lanes.SHA256) {
		t.Run(k.Instructions.String(), func(t *testing.T) {
			t.Setenv("OCFL_LINT_KERNEL", k.Instructions.String())
			test(t)
		})
	}
}

// testFile is a file of a testBatch, and what became of it.
type testFile struct {
	data   []byte
	size   int64
	set    Set
	wrap   func(io.Reader) io.Reader
	onOpen func() error
	// These may panic.
	onClose, onDone func()

	opened, closed, done int
	doneWhileOpen        bool
	sums                 Sums
	err                  error
}

func fileOf(data []byte) *testFile {
	return &testFile{data: data, size: int64(len(data)), set: setOf(SHA512)}
}

// filesOf returns files of one size with different content.
func filesOf(count, size int) []*testFile {
	files := make([]*testFile, count)
	for i := range files {
		files[i] = fileOf(noise[i:][:size])
	}
	return files
}

// openFiles counts the files that are open, over any number of batches.
type openFiles struct {
	now     atomic.Int64
	limit   int64
	tooMany atomic.Bool
}

type testBatch struct {
	files []*testFile
	open  *openFiles
}

func batchOf(files ...*testFile) testBatch { return testBatch{files, new(openFiles)} }

func (b testBatch) Len() int { return len(b.files) }

func (b testBatch) Open(i int) (io.ReadCloser, int64, Set, error) {
	f := b.files[i]
	if f.onOpen != nil {
		if err := f.onOpen(); err != nil {
			return nil, 0, 0, err
		}
	}
	f.opened++
	if b.open.now.Add(1) > b.open.limit {
		b.open.tooMany.Store(true)
	}
	var r io.Reader = bytes.NewReader(f.data)
	if f.wrap != nil {
		r = f.wrap(r)
	}
	return openFile{r, f, b.open}, f.size, f.set, nil
}

func (b testBatch) Done(i int, sums Sums, err error) {
	f := b.files[i]
	f.done++
	f.sums, f.err, f.doneWhileOpen = sums, err, f.opened != f.closed
	if f.onDone != nil {
		f.onDone()
	}
}

type openFile struct {
	io.Reader
	file *testFile
	open *openFiles
}

func (o openFile) Close() error {
	o.file.closed++
	o.open.now.Add(-1)
	if o.file.onClose != nil {
		o.file.onClose()
	}
	return nil
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

// thenCall makes a file call end in place of giving io.EOF.
func thenCall(end func() error) func(io.Reader) io.Reader {
	return func(r io.Reader) io.Reader {
		return io.MultiReader(r, readerFunc(func([]byte) (int, error) { return 0, end() }))
	}
}

func hashAll(ctx context.Context, readers int, files ...*testFile) {
	pool := NewPool(ctx, readers)
	defer pool.Close()
	pool.Hash(batchOf(files...))
}

// failer is a *testing.T or a *rapid.T.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func checkSums(t failer, sums Sums, data []byte, set Set) {
	t.Helper()
	if sums.Size() != int64(len(data)) || sums.Algorithms() != set {
		t.Fatalf("got %d bytes and set %b, want %d and %b", sums.Size(), sums.Algorithms(), len(data), set)
	}
	for a := range set.All() {
		if got, want := sums.Hex(a), a.Hex(data); got != want {
			t.Fatalf("%v of %d bytes is %s, want %s", a, len(data), got, want)
		}
	}
}

// checkFiles expects that each file was read once, to its end, which was wantErr.
func checkFiles(t failer, wantErr error, files ...*testFile) {
	t.Helper()
	for _, f := range files {
		if f.opened != 1 || f.closed != 1 || f.done != 1 || f.doneWhileOpen {
			t.Fatalf("opened %d times, closed %d, done %d (while open: %v)", f.opened, f.closed, f.done,
				f.doneWhileOpen)
		}
		if !errors.Is(f.err, wantErr) {
			t.Fatalf("a file of %d bytes has the error %v, want %v", len(f.data), f.err, wantErr)
		}
		checkSums(t, f.sums, f.data, f.set)
	}
}

func sumsOf(data []byte, set Set) Sums {
	h := NewHasher(set)
	_, _ = h.Write(data)
	return h.Sums()
}
