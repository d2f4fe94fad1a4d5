package digest

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// The tests that run under synctest have a clock of their own, and also fail if
// a goroutine is left behind.

var shortAndLong = []int{1000, 3 * chunkSize}

func TestSlowOpensOfOneBatchOverlap(t *testing.T) {
	const latency = 20 * time.Millisecond
	for readers, turns := range map[int]time.Duration{1: 128, 64: 2, 1000: 1} {
		synctest.Test(t, func(t *testing.T) {
			files := filesOf(128, 1000)
			for _, f := range files {
				f.onOpen = func() error { time.Sleep(latency); return nil }
			}
			start := time.Now()
			hashAll(t.Context(), readers, files...)
			checkFiles(t, nil, files...)
			if took := time.Since(start); took != turns*latency {
				t.Errorf("%d readers took %v, want %v", readers, took, turns*latency)
			}
		})
	}
}

func TestBlockedReaderStallsNoOther(t *testing.T) {
	for _, size := range shortAndLong {
		synctest.Test(t, func(t *testing.T) {
			files, resume := filesOf(40, size), make(chan error)
			files[0].wrap = thenCall(func() error { return <-resume })
			go hashAll(t.Context(), 16, files...)
			synctest.Wait()
			checkFiles(t, nil, files[1:]...)
			resume <- io.EOF
			synctest.Wait()
			checkFiles(t, nil, files[0])
		})
	}
}

func TestFaultCostsOneFile(t *testing.T) {
	reading := func(read readerFunc) func(*testFile) {
		return func(f *testFile) { f.wrap = func(io.Reader) io.Reader { return read } }
	}
	crash := func() error { panic("out of order") }
	for name, test := range map[string]struct {
		damage func(*testFile)
		want   error
	}{
		"Open fails":         {func(f *testFile) { f.onOpen = func() error { return errBroken } }, errBroken},
		"Open panics":        {func(f *testFile) { f.onOpen = crash }, ErrPanic},
		"Read fails":         {func(f *testFile) { f.wrap = thenCall(func() error { return errBroken }) }, errBroken},
		"Read panics":        {func(f *testFile) { f.wrap = thenCall(crash) }, ErrPanic},
		"Read gives nothing": {reading(func([]byte) (int, error) { return 0, nil }), io.ErrNoProgress},
		"Read overstates":    {reading(func(p []byte) (int, error) { return len(p) + 1, nil }), ErrPanic},
		"Read is negative":   {reading(func([]byte) (int, error) { return -1, nil }), ErrPanic},
		"Close panics":       {func(f *testFile) { f.onClose = func() { _ = crash() } }, ErrPanic},
		"Done panics":        {func(f *testFile) { f.onDone = func() { f.onDone = nil; _ = crash() } }, ErrPanic},
	} {
		t.Run(name, func(t *testing.T) {
			for _, size := range shortAndLong {
				files := filesOf(12, size)
				damaged := files[5]
				test.damage(damaged)
				hashAll(t.Context(), 16, files...)
				checkFiles(t, nil, append(files[:5], files[6:]...)...)
				if !errors.Is(damaged.err, test.want) || damaged.opened != damaged.closed {
					t.Errorf("got %v after %d opens and %d closes, want %v", damaged.err, damaged.opened,
						damaged.closed, test.want)
				}
			}
		})
	}
}

func TestPanicThatCannotBeReportedReachesTheCaller(t *testing.T) {
	files := filesOf(12, 1000)
	files[0].onDone = func() { panic("out of order") }
	defer func() {
		if err, _ := recover().(error); err == nil || !strings.Contains(err.Error(), "out of order") {
			t.Errorf("Hash panicked with %v", err)
		}
		checkFiles(t, nil, files[1:]...)
	}()
	hashAll(t.Context(), 4, files...)
}

func TestCancellationEndsEndlessFiles(t *testing.T) {
	const readers = 10
	for _, readSize := range []int{1, chunkSize} {
		synctest.Test(t, func(t *testing.T) {
			endless := readerFunc(func(p []byte) (int, error) {
				time.Sleep(time.Second)
				return min(len(p), readSize), nil
			})
			files := filesOf(100, 0)
			for _, f := range files {
				f.wrap = func(io.Reader) io.Reader { return endless }
			}
			start := time.Now()
			ctx, cancel := context.WithTimeout(t.Context(), 3500*time.Millisecond)
			defer cancel()
			hashAll(ctx, readers, files...)
			if took := time.Since(start); took != 4*time.Second {
				t.Errorf("took %v, want only the reads under way to end", took)
			}
			for i, f := range files {
				if !errors.Is(f.err, context.DeadlineExceeded) || f.done != 1 || f.opened != f.closed ||
					(f.opened > 0) != (i < readers) {
					t.Fatalf("file %d: error %v, opened %d, closed %d, done %d", i, f.err, f.opened, f.closed, f.done)
				}
			}
		})
	}
}

func TestCancellationDoesNotWaitForAnotherBatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithCancel(t.Context())
		pool := NewPool(ctx, 1)
		stuck, waiting, resume := fileOf(nil), fileOf(nil), make(chan error)
		stuck.wrap = thenCall(func() error { return <-resume })
		go pool.Hash(batchOf(stuck))
		synctest.Wait()
		time.AfterFunc(time.Second, cancel)
		pool.Hash(batchOf(waiting))
		if !errors.Is(waiting.err, context.Canceled) {
			t.Errorf("got %v", waiting.err)
		}
		close(resume)
	})
}

func TestWaitOutlastsCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	pool := NewPool(ctx, 1)
	defer pool.Close()
	for _, size := range shortAndLong {
		checkSums(t, pool.Start(noise[:size], setOf(SHA512)).Wait(), noise[:size], setOf(SHA512))
	}
}
