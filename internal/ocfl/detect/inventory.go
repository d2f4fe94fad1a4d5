package detect

import (
	"bytes"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// IsInventory reports whether a regular file of any name is an inventory, according to its "type".
func IsInventory(dir store.Dir, path string) (bool, error) {
	file, err := dir.Open(path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	const startSize = 4096
	raw, err := ocfl.Fill(file, make([]byte, 0, startSize))
	start, _ := jsondoc.Decode(raw)
	size := file.Info().Size
	if err != nil || size > ocfl.MaxInventorySize || !bytes.HasPrefix(bytes.TrimSpace(start), []byte("{")) {
		return false, err
	}
	// Clients that sort the keys put "type" after the manifest, so the start is not enough.
	if raw, err = ocfl.Fill(file, append(make([]byte, 0, size), raw...)); err != nil {
		return false, err
	}
	return ocfl.HasInventoryType(raw), nil
}
