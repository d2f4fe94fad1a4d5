package tempfile

import (
	"os"

	"golang.org/x/sys/windows"
)

// create makes a file that the system removes however the process ends.
func create(name string) (*os.File, error) {
	return os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL|windows.FILE_FLAG_DELETE_ON_CLOSE, 0o600)
}
