//go:build !unix

package writer

import "io/fs"

// heldByOther is false, because Windows cannot lock a directory. The checks for changes keep two jobs apart.
func heldByOther(File) bool { return false }

// syncDirectory does nothing, because Windows cannot sync a directory that is open for reading.
func syncDirectory(File) error { return nil }

// copyOwnerAndMode keeps the read-only attribute. A new file inherits its other permissions from its directory.
func copyOwnerAndMode(file File, _ fs.FileInfo, mode fs.FileMode) error {
	if mode.IsDir() || mode&0o200 != 0 {
		return nil
	}
	return file.Chmod(mode)
}
