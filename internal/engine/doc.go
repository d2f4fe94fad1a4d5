// Package engine walks stores, checks what it finds, and delivers the findings in order.
//
// A [Run] begins at its [Start] directories. Worker goroutines visit each directory, which is a [Node]: they
// recognize it, load it, run its checks and apply policy. The result is an [Outcome]. Outcomes are delivered on the
// caller's goroutine in the order of a plain depth-first walk, so the report is the same for any number of workers.
//
// The engine knows no kind of run. Checking by id, checking git's changes, shards, the ledger and replicas are each a
// [Mode] in a package beneath internal/mode. A mode attaches [Hooks] before the walk, and several modes can share one
// run. A mode that must look at the store first, without reporting on it, uses [Run.Scan].
package engine
