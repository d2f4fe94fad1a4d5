package main

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// preferHugePages gives the start of the heap the transparent huge pages that
// many systems grant only on request. Without them a large inventory costs more in
// page faults than in parsing, above all in a virtual machine.
//
// Go has no setting for this. But the advice stays on a block of memory after it is freed, and the heap reuses it.
// The block is never touched here, so it takes no physical memory.
func preferHugePages() {
	const size = 256 << 20
	for _, resource := range []int{unix.RLIMIT_DATA, unix.RLIMIT_AS} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return
		}
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))         // or the allocation would start a collection of its own
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // only advice
	runtime.GC()
}
