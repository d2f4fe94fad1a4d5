package fixity_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/fixity"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

const contentPath = "v1/content/a.txt"

// verify loads the object in a directory, calls afterLoad, and verifies the content.
// It also returns how often contentPath was opened.
func verify(tb testing.TB, path string, afterLoad func(*load.Reader, *ocfl.Object)) (*ocfl.Object, int32) {
	tb.Helper()
	dir, err := disk.Open(path)
	if err != nil {
		tb.Fatal(err)
	}
	defer dir.Close()
	var opens atomic.Int32
	spy := &storetest.Spy{Before: func(call storetest.Call) error {
		if call.Op == storetest.Open && call.Path == contentPath {
			opens.Add(1)
		}
		return nil
	}}
	source, err := ocfl.OpenSource(spy.Wrap(dir), "")
	if err != nil {
		tb.Fatal(err)
	}
	pool := digest.NewPool(tb.Context(), 2)
	defer pool.Close()
	o, reader := load.New(tb.Context(), pool, ext.Settings{}).Object(source, nil, "", func(*ocfl.Inventory) {})
	defer reader.Finish()
	afterLoad(reader, o)
	(&fixity.Verifier{Pool: pool}).Object(reader, o)
	return o, opens.Load()
}

func TestOneRead(t *testing.T) {
	const stored = "stored\n"
	tree := ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": stored}, ocfltest.Change{}).Tree()
	request := func(_ *load.Reader, o *ocfl.Object) { fixity.Request(o.Content.Files[0], digest.MD5) }
	readWhole := func(limit int64, wantErr error) func(*load.Reader, *ocfl.Object) {
		return func(r *load.Reader, o *ocfl.Object) {
			if _, err := r.ReadContent(o.Content.Files[0].Node, limit); !errors.Is(err, wantErr) {
				t.Errorf("got the error %v, want %v", err, wantErr)
			}
		}
	}
	for _, c := range []struct {
		name, data string
		afterLoad  func(*load.Reader, *ocfl.Object)
		algorithms string
		opens      int32
	}{
		{"sound", stored, func(*load.Reader, *ocfl.Object) {}, "sha512", 1},
		{"one more algorithm", stored, request, "sha512 md5", 1},
		{"read whole", stored, readWhole(100, nil), "sha512", 1},
		{"too large to read whole", stored, readWhole(2, store.ErrLimit), "sha512", 2},
		{"a mismatch is confirmed", "rotten\n", request, "sha512 md5", 2},
		{"a mismatch is confirmed from storage", "rotten\n", readWhole(100, nil), "sha512", 2},
	} {
		t.Run(c.name, func(t *testing.T) {
			o, opens := verify(t, tree.With(ocfltest.Put(contentPath, c.data)).TempDir(t), c.afterLoad)
			file := o.Content.Files[0]
			if opens != c.opens || file.Sound != (c.data == stored) || len(file.Expected()) != 1 {
				t.Errorf("opened %d times, sound: %t, expected: %v", opens, file.Sound, file.Expected())
			}
			for name := range strings.FieldsSeq(c.algorithms) {
				if got := file.Sums().Hex(digest.Lookup(name)); got != ocfltest.Digest(name, c.data) {
					t.Errorf("the %s digest is %q", name, got)
				}
			}
			if o.Content.BytesRead != int64(len(c.data)) {
				t.Errorf("counted %d bytes", o.Content.BytesRead)
			}
		})
	}
}

// BenchmarkMemoryForEachFile reports the size of a verified object's model, without the text of its inventory.
func BenchmarkMemoryForEachFile(b *testing.B) {
	const files = 60_000
	change := ocfltest.Change{}
	for i := range files {
		change[fmt.Sprintf("run-%03d/sample-%d.csv", i/1000, i)] = fmt.Sprint(i)
	}
	path := ocfltest.NewObject("urn:example:1", change).Tree().TempDir(b)
	liveBytes := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second one empties the pools
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	for b.Loop() {
		before := liveBytes()
		o, _ := verify(b, path, func(*load.Reader, *ocfl.Object) {})
		b.ReportMetric((liveBytes()-before-float64(len(o.Inventory.Doc.Text)))/files, "B/file")
		runtime.KeepAlive(o)
	}
}
