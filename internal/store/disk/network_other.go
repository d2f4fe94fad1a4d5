//go:build !linux

package disk

// IsOnNetwork can tell only on Linux.
func IsOnNetwork(string) bool { return false }
