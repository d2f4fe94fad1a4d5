// Package s3 reads a bucket as storage. It needs only the rights to list and to get.
//
// A bucket has keys and no directories, and each request is slow. So a directory is listed together
// with all that lies beneath it, up to one batch of keys, and that listing also serves its
// subdirectories (listing.go, cache.go). Where a directory holds more than a batch, its children
// share batches (batches.go). A large file is read in ranges, several at a time (file.go).
//
// The package retries by itself, because the SDK does not resume a reply that breaks off (retry.go).
// It gives errors in its own words (failure.go). A failed request is always an error, and never an
// empty directory, a missing file or a short file.
package s3
