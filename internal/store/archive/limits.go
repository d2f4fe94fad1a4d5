package archive

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

const (
	// Packed data may unpack to freeSize, or to maxRatio times its own size if
	// that is more. Deflate can reach a ratio of 1,032, and text seldom passes 20.
	freeSize = 256 << 20
	maxRatio = 200
	// maxTemporary is the most that one archive may put in a temporary file.
	maxTemporary = 64 << 30
	// maxName is the length in bytes of the longest name of an entry.
	maxName = 16 << 10
)

// maxUnpacked returns the most that packed bytes may unpack to.
func maxUnpacked(packed int64) int64 { return max(freeSize, packed*maxRatio) }

func errTooLarge(packed, limit int64) error {
	return fmt.Errorf("%w: %s of the archive would unpack to more than %s",
		store.ErrLimit, humanize.IBytes(uint64(packed)), humanize.IBytes(uint64(limit)))
}
