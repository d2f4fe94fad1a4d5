// Package lanes computes MD5, SHA-1, SHA-256 or SHA-512 of several streams at once, one in each lane of the
// processor's vector registers.
//
// A [Kernel] is one implementation of a [Function]. A [Stream] holds one message's state, so it can change its lane,
// the streams beside it and its kernel at every step. A stream that is alone goes to the standard library, which
// uses the processor's own hash instructions where there are any, as on arm64. Only amd64 has vector kernels.
//
// The assembly is written by tools/kernelgen: run "go generate" in tools. No library offers all four functions on
// memory that the caller schedules, which the pool needs to fill the lanes across files.
package lanes
