package digest

import (
	"cmp"
	"crypto/sha512"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"
	"testing"
	"testing/synctest"

	"pgregory.net/rapid"
)

var errBroken = errors.New("the disk is broken")

func TestEveryLengthAroundTheEdges(t *testing.T) {
	eachKernel(t, func(t *testing.T) { //nolint:thelper // it is the test
		var files []*testFile
		for _, edge := range []int{sha512.BlockSize, 1 << pageBits, chunkSize, 2 * chunkSize} {
			for length := edge - sha512.BlockSize; length <= edge+sha512.BlockSize; length++ {
				files = append(files, fileOf(noise[len(files):][:length]))
			}
		}
		pool := NewPool(t.Context(), 16)
		defer pool.Close()
		var started []*Pending
		for _, f := range files {
			started = append(started, pool.Start(f.data, f.set))
		}
		pool.Hash(batchOf(files...))
		checkFiles(t, nil, files...)
		for i, f := range files {
			if !started[i].Wait().Matches(SHA512, f.sums.Hex(SHA512)) {
				t.Fatalf("Start gives a wrong digest of %d bytes", len(f.data))
			}
		}
	})
}

var (
	anyLength = rapid.OneOf(
		rapid.IntRange(0, 300),
		rapid.IntRange(0, 3<<pageBits),
		rapid.IntRange(0, 4*chunkSize),
		rapid.Custom(func(t *rapid.T) int {
			return 1<<rapid.IntRange(pageBits, chunkBits+1).Draw(t, "edge") + rapid.IntRange(-1, 1).Draw(t, "past")
		}),
	)
	anySet = rapid.OneOf(
		rapid.Just(setOf(SHA512)),
		rapid.Map(rapid.SliceOfN(rapid.Uint8Range(uint8(SHA512), uint8(Size)), 0, 3), func(members []uint8) (set Set) {
			for _, a := range members {
				set = set.With(Algorithm(a))
			}
			return set
		}),
		rapid.Just(setOf(SHA512, MD5)),
		rapid.Just(setOf(SHA512, SHA256, SHA1, MD5, Size)),
	)
)

// anyFile may misstate its size, come in short reads, and end in wantErr.
func anyFile(t *rapid.T) (f *testFile, wantErr error) {
	f = fileOf(noise[rapid.IntRange(0, 1<<20).Draw(t, "offset"):][:anyLength.Draw(t, "length")])
	f.set = anySet.Draw(t, "set")
	f.size = rapid.SampledFrom([]int64{f.size, f.size, f.size, -1, 0, f.size / 2, f.size + 1, 1 << 40}).Draw(t, "size")
	wantErr = rapid.SampledFrom([]error{
		nil, nil, nil, nil, errBroken, io.ErrUnexpectedEOF, fmt.Errorf("connection closed: %w", io.EOF),
	}).Draw(t, "error")
	most := rapid.SampledFrom([]int{chunkSize, 5000, 127}).Draw(t, "longest read")
	endsWithData := rapid.Bool().Draw(t, "ends with data")
	f.wrap = func(io.Reader) io.Reader {
		rest := f.data
		return readerFunc(func(p []byte) (int, error) {
			n := copy(p[:min(len(p), most)], rest)
			if rest = rest[n:]; len(rest) > 0 || n > 0 && !endsWithData {
				return n, nil
			}
			return n, cmp.Or(wantErr, io.EOF)
		})
	}
	return f, wantErr
}

// Several callers share a pool as the engine's workers do.
func TestAnyFilesFromSeveralCallers(t *testing.T) {
	eachKernel(t, func(t *testing.T) { //nolint:thelper // it is the test
		rapid.Check(t, func(t *rapid.T) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(rapid.IntRange(1, 4).Draw(t, "cores")))
			open := &openFiles{limit: rapid.Int64Range(1, 32).Draw(t, "readers")}
			wantErrs := map[*testFile]error{}
			batches := make([]testBatch, rapid.IntRange(1, 6).Draw(t, "callers"))
			for i := range batches {
				batches[i].open = open
				for range rapid.IntRange(0, 12).Draw(t, "files") {
					f, wantErr := anyFile(t)
					batches[i].files, wantErrs[f] = append(batches[i].files, f), wantErr
				}
			}

			pool := NewPool(t.Context(), int(open.limit))
			defer pool.Close()
			var callers sync.WaitGroup
			for _, batch := range batches {
				callers.Go(func() { pool.Hash(batch) })
			}
			started := map[*testFile]*Pending{}
			for _, f := range batches[0].files {
				started[f] = pool.Start(f.data, f.set)
			}
			callers.Wait()

			for f, wantErr := range wantErrs {
				checkFiles(t, wantErr, f)
			}
			for f, pending := range started {
				checkSums(t, pending.Wait(), f.data, f.set)
			}
			if open.tooMany.Load() {
				t.Fatalf("more than %d files were open", open.limit)
			}
		})
	})
}

// The long file begins in a lane, and ends alone.
func TestStreamOutlivesItsCompany(t *testing.T) {
	eachKernel(t, func(t *testing.T) { //nolint:thelper // it is the test
		files := append(filesOf(1, len(noise)-1), filesOf(4*runtime.GOMAXPROCS(0), 5*chunkSize)...)
		hashAll(t.Context(), len(files), files...)
		checkFiles(t, nil, files...)
	})
}

func TestStartNeedsNoWaiter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(t.Context(), 1)
		defer pool.Close()
		for _, size := range []int{100, 3 * chunkSize} {
			pending := pool.Start(noise[:size], setOf(SHA512, MD5))
			synctest.Wait()
			checkSums(t, pending.sums, noise[:size], setOf(SHA512, MD5))
		}
	})
}
