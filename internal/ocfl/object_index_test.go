package ocfl

import (
	"fmt"
	"runtime"
	"testing"
)

// BenchmarkObjectIndex gives the memory that the duplicate-id check keeps for each object.
func BenchmarkObjectIndex(b *testing.B) {
	const objects = 10_000_000
	heap := func() uint64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return stats.HeapAlloc
	}
	for name, placed := range map[string]bool{"with a layout": true, "without": false} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				index, before := &ObjectIndex{}, heap()
				for i := range objects {
					index.Add(ObjectRef{ID: fmt.Sprintf("urn:example:%020d", i),
						Location: fmt.Sprintf("abc/def/ghi/%064d", i)}, placed)
				}
				b.ReportMetric(float64(heap()-before)/objects, "B/object")
				runtime.KeepAlive(index)
			}
		})
	}
}
