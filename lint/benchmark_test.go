package lint_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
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
	{"media with md5", []string{"md5"}, mediaWorkload},
	{"single", nil, func(file func(int, int) string) [][]ocfltest.Change {
		return [][]ocfltest.Change{{{"film.mkv": file(256<<20, 256<<20)}}}
	}},
	{"many", nil, func(file func(int, int) string) (objects [][]ocfltest.Change) {
		for range 2000 {
			first := ocfltest.Change{"record.xml": file(200, 4000), "rights.xml": file(200, 4000), "text/ocr.txt": file(200, 4000)}
			objects = append(objects, []ocfltest.Change{first, {"record.xml": file(200, 4000)}, {"record.xml": file(200, 4000)}})
		}
		return objects
	}},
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

func writeWorkload(b *testing.B, build workload, fixity []string) (dir string, size int64) {
	b.Helper()
	random := rand.NewChaCha8([32]byte{})
	var objects []ocfltest.Object
	for i, versions := range build(func(least, most int) string {
		data := make([]byte, least+rand.New(random).IntN(most-least+1))
		_, _ = random.Read(data)
		return string(data)
	}) {
		objects = append(objects, ocfltest.Object{ID: fmt.Sprint("urn:example:", i), Versions: versions, Fixity: fixity})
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
