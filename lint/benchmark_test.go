package lint_test

import (
	"fmt"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// workload makes the objects of a store, from files of random bytes.
type workload func(file func(least, most int) string) (objects [][]ocfltest.Change)

// The workloads are those of docs/performance.md, at a tenth to a quarter of their size.
var workloads = []struct {
	name   string
	fixity []string
	make   workload
}{
	{"media", nil, mediaWorkload},
	{"fixity", []string{"md5", "sha1", "sha256"}, mediaWorkload},
	{"single", nil, func(file func(int, int) string) [][]ocfltest.Change {
		return [][]ocfltest.Change{{{"film.mkv": file(256<<20, 256<<20)}}}
	}},
	{"many", nil, manyWorkload},
	{"wide", nil, func(file func(int, int) string) [][]ocfltest.Change {
		only := ocfltest.Change{}
		for i := range 20_000 {
			only[fmt.Sprintf("run-%03d/sample-%d.csv", i/1000, i)] = file(200, 2000)
		}
		return [][]ocfltest.Change{{only}}
	}},
	{"deep", nil, func(file func(int, int) string) [][]ocfltest.Change {
		versions := []ocfltest.Change{{}}
		for i := range 100 {
			name := fmt.Sprintf("data/table-%d.csv", i)
			versions[0][name] = file(200, 2000)
			versions = append(versions, ocfltest.Change{name: file(200, 2000)})
		}
		return [][]ocfltest.Change{versions}
	}},
}

func mediaWorkload(file func(int, int) string) (objects [][]ocfltest.Change) {
	for range 24 {
		pages := ocfltest.Change{}
		for i := range 4 {
			pages[fmt.Sprintf("scans/page-%d.tif", i)] = file(1<<20, 10<<20)
		}
		objects = append(objects, []ocfltest.Change{pages})
	}
	return objects
}

func manyWorkload(file func(int, int) string) (objects [][]ocfltest.Change) {
	small := func() string { return file(200, 4000) }
	for range 2000 {
		first := ocfltest.Change{"record.xml": small(), "rights.xml": small(), "text/ocr.txt": small()}
		objects = append(objects, []ocfltest.Change{first, {"record.xml": small()}, {"record.xml": small()}})
	}
	return objects
}

func writeWorkload(b *testing.B, build workload, fixity []string) (dir string, size int64) {
	b.Helper()
	random := rand.NewChaCha8([32]byte{})
	var objects []ocfltest.Object
	for i, versions := range build(func(least, most int) string {
		data := make([]byte, least+rand.New(random).IntN(most-least+1))
		_, _ = random.Read(data)
		return string(data)
	}) {
		id := fmt.Sprint("urn:example:", i)
		objects = append(objects, ocfltest.Object{ID: id, Versions: versions, Fixity: fixity})
	}
	tree := ocfltest.Root(objects...)
	for _, data := range tree {
		size += int64(len(data))
	}
	return tree.TempDir(b), size
}

// BenchmarkRun times whole runs, with a warm page cache. The rate counts every file of the store.
func BenchmarkRun(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			dir, size := writeWorkload(b, w.make, w.fixity)
			b.SetBytes(size)
			b.ReportAllocs()
			for b.Loop() {
				run(b, paths(dir)).expect(b, "")
			}
		})
	}
}

// BenchmarkLatency times a file system that takes 2 ms for every call, as NFS may. The ideal is a run in which every
// job always waits for a call.
func BenchmarkLatency(b *testing.B) {
	const latency = 2 * time.Millisecond
	dir, _ := writeWorkload(b, manyWorkload, nil)
	for _, jobs := range []int{16, 64} {
		b.Run(fmt.Sprint(jobs, " jobs"), func(b *testing.B) {
			var calls atomic.Int64
			for b.Loop() {
				spy := &storetest.Spy{Before: func(storetest.Call) error {
					calls.Add(1)
					time.Sleep(latency)
					return nil
				}}
				run(b, lint.Options{Paths: []string{dir}, Jobs: jobs}.WithStorage(spy.Wrap)).expect(b, "")
			}
			ideal := time.Duration(calls.Load()) * latency / time.Duration(jobs)
			b.ReportMetric(float64(calls.Load())/float64(b.N), "calls/op")
			b.ReportMetric(float64(b.Elapsed())/float64(ideal), "of-ideal")
		})
	}
}

// BenchmarkReplica times two copies on one disk. Compare it with BenchmarkRun/many.
func BenchmarkReplica(b *testing.B) {
	first, _ := writeWorkload(b, manyWorkload, nil)
	second, _ := writeWorkload(b, manyWorkload, nil)
	b.ReportAllocs()
	for b.Loop() {
		run(b, lint.Options{Paths: []string{first}, Replicas: []string{second}}).expect(b, "")
	}
}
