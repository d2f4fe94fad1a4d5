//go:build !windows

package tempfile

import "os"

// create makes a file and removes its name at once, so that the system
// frees it however the process ends.
func create(name string) (*os.File, error) {
	file, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	if err := os.Remove(name); err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}
