//go:build unix && (!linux || purego)

package disk

import (
	"io/fs"
	"os"
	"syscall"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Without O_NONBLOCK, a pipe in the place of a file would hang the open.
const toRead = os.O_RDONLY | syscall.O_NONBLOCK | syscall.O_NOCTTY

// literal reports whether the system takes name to mean only itself.
func literal(string) bool { return true }

func kindOfIrregular(fs.DirEntry) store.Kind { return store.Special }

func (dir) hardLinked(_ string, info fs.FileInfo) (bool, error) {
	return info.Sys().(*syscall.Stat_t).Nlink > 1, nil
}
