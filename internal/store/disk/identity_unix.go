//go:build unix

package disk

import (
	"fmt"
	"os"
	"syscall"
)

// Identity returns a text that is the same for one file or directory under any of its names.
func Identity(path string) (string, error) {
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	stat := info.Sys().(*syscall.Stat_t)
	// The system gives the inode of a deleted directory to a new one. The time tells them apart.
	return fmt.Sprintf("%d:%d:%d", stat.Dev, stat.Ino, creationTime(path)), nil
}
