//go:build unix && !linux

package disk

// creationTime is known only on Linux.
func creationTime(string) int64 { return 0 }
