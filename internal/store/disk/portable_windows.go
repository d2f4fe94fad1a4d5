package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

const toRead = os.O_RDONLY

// literal reports whether the system takes name to mean only itself, and not a
// device, a stream, a path, or the name without its final dots and spaces.
func literal(name string) bool {
	return filepath.IsLocal(name) && !strings.ContainsAny(name, `\:`) && strings.TrimRight(name, ". ") == name
}

// kindOfIrregular tells reparse points apart. One on a directory is a junction,
// or Go would have called it a directory. One on a file is how cloud and tiered
// storage mark their ordinary files.
func kindOfIrregular(entry fs.DirEntry) store.Kind {
	info, err := entry.Info()
	switch {
	case err != nil || entry.Type() != fs.ModeIrregular:
		return store.Special
	case info.Sys().(*syscall.Win32FileAttributeData).FileAttributes&syscall.FILE_ATTRIBUTE_DIRECTORY != 0:
		return store.Symlink
	default:
		return store.Regular
	}
}

// hardLinked needs a handle, since Go leaves the count out of a FileInfo.
func (d dir) hardLinked(name string, _ fs.FileInfo) (bool, error) {
	f, err := d.OpenFile(name, toRead, 0)
	if err != nil {
		return false, err
	}
	defer f.Close()
	var info syscall.ByHandleFileInformation
	err = syscall.GetFileInformationByHandle(syscall.Handle(f.Fd()), &info)
	return info.NumberOfLinks > 1, err
}
