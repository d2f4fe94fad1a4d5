// Package tempfile creates temporary files that do not outlive the process, even if it is killed.
package tempfile

import (
	"crypto/rand"
	"os"
	"path/filepath"
)

// Create returns a new, empty file on the file system of dir. Closing the file deletes it.
func Create(dir string) (*os.File, error) {
	return create(filepath.Join(dir, ".ocfl-lint-"+rand.Text()+".tmp"))
}
