package layers

import (
	"cmp"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Name is the name of an entry that is a layer.
type Name struct {
	// ID is the time when the layer was started, in Unix milliseconds.
	ID     string
	suffix string
}

const (
	leastDigits = 13

	closedSuffix = ".closed"
	dmftarSuffix = ".dmftar"
)

var kindBySuffix = map[string]store.Kind{
	"": store.Directory, closedSuffix: store.Directory, dmftarSuffix: store.Directory,
	".tar": store.Regular, ".zip": store.Regular,
}

// ParseName returns the name of an entry, and whether the entry is a layer. The ID is set for any
// entry that is named after a layer, such as ID.partial.
func ParseName(entry store.Entry) (name Name, isLayer bool) {
	suffix := strings.TrimLeft(entry.Name, "0123456789")
	id := entry.Name[:len(entry.Name)-len(suffix)]
	if len(id) < leastDigits || suffix != "" && suffix[0] != '.' {
		return Name{}, false
	}
	kind, known := kindBySuffix[suffix]
	return Name{id, suffix}, known && kind == entry.Kind
}

func (n Name) String() string { return n.ID + n.suffix }

// IsArchive reports whether the layer is packed. Otherwise it is a plain directory.
func (n Name) IsArchive() bool { return n.suffix != "" && n.suffix != closedSuffix }

// IsUnmistakable reports whether nothing but a layer would have this name.
func (n Name) IsUnmistakable() bool { return n.suffix == closedSuffix || n.suffix == dmftarSuffix }

// Path returns the path of the layer's directory or archive file.
func (n Name) Path() string {
	if n.suffix == dmftarSuffix {
		return n.String() + "/0000/" + n.String() + ".tar"
	}
	return n.String()
}

// isLeftover reports whether the entry is a half-unpacked copy or a backup of a layer.
func (n Name) isLeftover() bool { return n.suffix == ".partial" || strings.HasSuffix(n.suffix, ".bak") }

// Compare orders layers from the oldest to the newest.
func Compare(a, b Name) int {
	x, y := strings.TrimLeft(a.ID, "0"), strings.TrimLeft(b.ID, "0")
	return cmp.Or(cmp.Compare(len(x), len(y)), strings.Compare(x, y))
}
