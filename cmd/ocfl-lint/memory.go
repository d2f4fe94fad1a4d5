package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// These say how much the heap may grow between collections. By default Go lets it double. That collects far too often
// while the heap is small, and wastes memory on a large object.
const (
	smallestGoal  = 32 << 20
	leastHeadroom = 16 << 20
	// headroomPercent applies only to memory with pointers. The rest, such as an inventory's text, is not scanned.
	headroomPercent = 25
)

// tuneGarbageCollector sets the headroom again after each collection, unless the user has set GOGC.
func tuneGarbageCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	// Go's smallest heap is 4 MiB times the percentage.
	const mostPercent = 100 * smallestGoal / (4 << 20)
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
	metrics.Read(samples)
	live, withPointers := samples[0].Value.Uint64(), samples[1].Value.Uint64()
	headroom := max(leastHeadroom, smallestGoal-min(live, smallestGoal), withPointers*headroomPercent/100)
	debug.SetGCPercent(int(min(max(100*headroom/(live+1), 1), mostPercent)))
	runtime.AddCleanup(new(*byte), func(struct{}) { tuneGarbageCollector() }, struct{}{})
}
