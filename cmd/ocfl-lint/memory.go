package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// The heap may grow by this much between collections. By default Go lets it double. That collects far too often
// while the heap is small, and wastes memory on a large object.
const (
	leastHeadroom   = 28 << 20
	headroomPercent = 50
)

// tuneGarbageCollector sets the headroom again after each collection, unless the user has set GOGC.
func tuneGarbageCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}
	// Go's smallest heap is 4 MiB times the percentage.
	const mostPercent = 100 * leastHeadroom / (4 << 20)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(min(max(100*leastHeadroom/(live[0].Value.Uint64()+1), headroomPercent), mostPercent)))
	runtime.AddCleanup(new(*byte), func(struct{}) { tuneGarbageCollector() }, struct{}{})
}
