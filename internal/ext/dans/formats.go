package dans

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// FormatKeys are the two spellings, in the definitions, of the property that names a packaging format.
var FormatKeys = []string{"packagingFormat", "packaging-format"}

// FormatAlgorithms are those that the packaging format registry may use.
var FormatAlgorithms = []digest.Algorithm{digest.MD5, digest.SHA1, digest.SHA256, digest.SHA512}

// The keys of the packaging format registry's config that name an algorithm.
const (
	SidecarAlgorithmKey = "digestAlgorithm"
	NamingAlgorithmKey  = "packagingFormatDigestAlgorithm"
)

// FormatAlgorithm returns the algorithm that the config of the packaging format
// registry names under key, or Unknown if it names none that is allowed.
func FormatAlgorithm(config *jsondoc.Value, key string) digest.Algorithm {
	name, _ := config.Get(key).AsString()
	if algorithm := digest.Lookup(name); slices.Contains(FormatAlgorithms, algorithm) {
		return algorithm
	}
	return digest.Unknown
}

// Formats are the registered packaging formats.
type Formats struct {
	// Names holds the name/version of each, in the order of the manifest.
	Names []string

	named      map[string]bool
	brokenKeys map[string]bool
}

// ReadFormats reads the inventory of a packaging format registry. It returns nil
// if that has no manifest.
func ReadFormats(inventory *jsondoc.Value) *Formats {
	manifest := inventory.Get("manifest")
	if !manifest.Is(jsondoc.Object) {
		return nil
	}
	f := &Formats{named: map[string]bool{}, brokenKeys: map[string]bool{}}
	for _, entry := range manifest.Members {
		if name, whole := FormatName(entry.Value); !whole {
			f.brokenKeys[strings.ToLower(entry.Key)] = true
		} else if !f.named[name] {
			f.Names, f.named[name] = append(f.Names, name), true
		}
	}
	return f
}

// FormatName returns the name/version of a manifest entry, if it has both.
func FormatName(entry *jsondoc.Value) (string, bool) {
	name, hasName := entry.Get("name").AsString()
	version, hasVersion := entry.Get("version").AsString()
	return name + "/" + version, hasName && hasVersion
}

// Has reports whether name/version is registered. An entry that has lost its
// name or version is still known by its key.
func (f *Formats) Has(name string) bool {
	return f.named[name] || len(f.brokenKeys) > 0 &&
		slices.ContainsFunc(FormatAlgorithms, func(a digest.Algorithm) bool {
			return f.brokenKeys[a.Hex([]byte(name))]
		})
}
