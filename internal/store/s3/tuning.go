package s3

import "time"

// tuning holds the sizes and times that tests make smaller.
type tuning struct {
	batch int // keys that are listed at once, in the hope of covering whole directories

	part  int64 // bytes in one range of a large file
	ahead int   // ranges that one file may hold in memory
	parts int   // ranges that all files together may hold

	attempts int           // for one request
	pause    time.Duration // before the first retry; it doubles up to 32 times this
	stall    time.Duration // of silence, after which a request is dropped; it doubles each time that happens
	patience time.Duration // without any success, after which requests are not retried
	connect  time.Duration // to open a connection
}

var defaultTuning = tuning{
	batch:    1000,
	part:     8 << 20,
	ahead:    5,
	parts:    8,
	attempts: 9,
	pause:    100 * time.Millisecond,
	stall:    15 * time.Second,
	patience: 40 * time.Second,
	connect:  6 * time.Second,
}
