package archive

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// A format is a kind of archive or compression, known by its first bytes.
type format struct {
	name, magic string
	suffixes    []string
}

const gzipMagic = "\x1f\x8b"

// formats has the kinds that cannot be read too, so that they are named and not called damaged.
var formats = []format{
	{"zip", localSignature, []string{".zip"}},
	{"gzip", gzipMagic, []string{".tar", ".tar.gz", ".tgz"}},
	{"xz", "\xfd7zXZ\x00", []string{".tar.xz", ".txz"}},
	{"zstd", "\x28\xb5\x2f\xfd", []string{".tar.zst", ".tzst"}},
	{"bzip2", "BZh", []string{".tar.bz2", ".tbz2", ".tbz"}},
	{"lz4", "\x04\x22\x4d\x18", []string{".tar.lz4"}},
	{"lzip", "LZIP", []string{".tar.lz"}},
	{"lzma", "\x5d\x00\x00", []string{".tar.lzma"}},
	{"compress", "\x1f\x9d", []string{".tar.z"}},
	{"7z", "7z\xbc\xaf\x27\x1c", []string{".7z"}},
	{"RAR", "Rar!\x1a\x07", []string{".rar"}},
}

// Is reports whether name is that of an archive, also of a kind that cannot be read.
func Is(name string) bool { return suffixOf(name) != "" }

// Stem returns the name of an archive without its directory and its suffix.
func Stem(name string) string {
	name = path.Base(name)
	return name[:len(name)-len(suffixOf(name))]
}

func isZip(name string) bool { return suffixOf(name) == ".zip" }

func suffixOf(name string) string {
	for _, f := range formats {
		for _, suffix := range f.suffixes {
			if len(name) >= len(suffix) && strings.EqualFold(name[len(name)-len(suffix):], suffix) {
				return suffix
			}
		}
	}
	return ""
}

// explainFailedScan does not call an archive damaged that has another format, or is being written.
func (r *Reader) explainFailedScan(name string, err error) error {
	if !errors.Is(err, store.ErrDamaged) {
		return err
	}
	if r.changed(true) {
		return errChanged
	}
	start := make([]byte, 8)
	n, _ := r.ReadAt(start, 0)
	at := slices.IndexFunc(formats, func(f format) bool { return strings.HasPrefix(string(start[:n]), f.magic) })
	if at < 0 || isZip(name) && formats[at].magic == localSignature {
		return err
	}
	if found := formats[at]; found.magic == localSignature || found.magic == gzipMagic {
		suffix := found.suffixes[len(found.suffixes)-1]
		return fmt.Errorf("the archive is in the %s format, so its name must end in %s", found.name, suffix)
	}
	return fmt.Errorf("the archive is in the %s format, which ocfl-lint cannot read; unpack it first", formats[at].name)
}
