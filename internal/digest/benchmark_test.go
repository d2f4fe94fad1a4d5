package digest

import (
	"bytes"
	"io"
	"math/rand/v2"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/digest/lanes"
)

// memoryBatch costs a copy of each byte, as the page cache does, but no system call.
type memoryBatch struct {
	files [][]byte
	set   Set
}

func (b memoryBatch) Len() int { return len(b.files) }

func (b memoryBatch) Open(i int) (io.ReadCloser, int64, Set, error) {
	return io.NopCloser(bytes.NewReader(b.files[i])), int64(len(b.files[i])), b.set, nil
}

func (memoryBatch) Done(int, Sums, error) {}

// pieces describes a number of files or inventories, and the range of their sizes.
type pieces struct{ count, least, most int }

func (p pieces) generate(random *rand.Rand) (all [][]byte, size int64) {
	for range p.count {
		length := p.least + random.IntN(p.most-p.least+1)
		all = append(all, noise[random.IntN(len(noise)-length+1):][:length])
		size += int64(length)
	}
	return all, size
}

type workload struct {
	name               string
	objects            int
	inventories, files pieces // of each object
	set                Set    // of the files
}

var workloads = []workload{
	{"media", 32, pieces{2, 2000, 2000}, pieces{4, 1 << 20, 10 << 20}, setOf(SHA512)},
	{"media+md5", 8, pieces{2, 2000, 2000}, pieces{4, 1 << 20, 10 << 20}, setOf(SHA512, MD5)},
	{"fixity", 16, pieces{2, 2000, 2000}, pieces{4, 1 << 20, 10 << 20}, setOf(SHA512, SHA256, SHA1, MD5)},
	{"sha256", 32, pieces{}, pieces{4, 1 << 20, 10 << 20}, setOf(SHA256)},
	{"small+fixity", 2000, pieces{}, pieces{5, 200, 40 << 10}, setOf(SHA512, SHA256, SHA1, MD5)},
	{"photos", 500, pieces{2, 2000, 2000}, pieces{2, 50 << 10, 500 << 10}, setOf(SHA512)},
	{"single", 1, pieces{}, pieces{1, len(noise), len(noise)}, setOf(SHA512)},
	{"single+md5", 1, pieces{}, pieces{1, len(noise), len(noise)}, setOf(SHA512, MD5)},
	{"many", 5000, pieces{3, 1500, 3500}, pieces{5, 200, 4000}, setOf(SHA512)},
	{"wide", 1, pieces{1, 8 << 20, 8 << 20}, pieces{50_000, 200, 2000}, setOf(SHA512)},
	{"deep", 1, pieces{60, 30 << 10, 6 << 20}, pieces{}, setOf(SHA512)},
}

// BenchmarkPool times all cores on objects in memory, used as the engine uses a pool.
func BenchmarkPool(b *testing.B) {
	for _, w := range workloads {
		for _, k := range lanes.Available(lanes.SHA256) {
			b.Run(w.name+"/"+k.Instructions.String(), func(b *testing.B) {
				b.Setenv("OCFL_LINT_KERNEL", k.Instructions.String())
				w.run(b)
			})
		}
	}
}

func (w workload) run(b *testing.B) {
	b.Helper()
	random, total := rand.New(rand.NewPCG(1, 1)), int64(0)
	objects := make([]object, w.objects)
	for i := range objects {
		inventories, inventoryBytes := w.inventories.generate(random)
		files, fileBytes := w.files.generate(random)
		objects[i] = object{inventories, memoryBatch{files, w.set}}
		total += inventoryBytes + fileBytes
	}
	b.SetBytes(total)
	b.ReportAllocs()
	for b.Loop() {
		jobs := 8 * runtime.GOMAXPROCS(0)
		pool := NewPool(b.Context(), jobs)
		var next atomic.Int64
		var workers sync.WaitGroup
		for range jobs {
			workers.Go(func() {
				for i := int(next.Add(1)); i <= len(objects); i = int(next.Add(1)) {
					objects[i-1].hash(pool)
				}
			})
		}
		workers.Wait()
		pool.Close()
	}
}

type object struct {
	inventories [][]byte
	content     Batch
}

func (o object) hash(pool *Pool) {
	started := make([]*Pending, len(o.inventories))
	for i, inventory := range o.inventories {
		started[i] = pool.Start(inventory, setOf(SHA512))
	}
	pool.Hash(o.content)
	for _, pending := range started {
		pending.Wait()
	}
}

// BenchmarkOneStream is what the workload "single" must keep up with: reading and
// hashing by turns, with the standard library.
func BenchmarkOneStream(b *testing.B) {
	b.SetBytes(int64(len(noise)))
	buf := make([]byte, chunkSize)
	for b.Loop() {
		_, _ = io.CopyBuffer(SHA512.New(), io.LimitReader(bytes.NewReader(noise), int64(len(noise))), buf)
	}
}
