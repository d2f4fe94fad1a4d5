// Package schemaregistry reads the directory of extension 0008, which stores schemas in a storage root.
package schemaregistry

import (
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// The name of the extension, the names in its directory, and a key of its config.
const (
	Name                   = "0008-schema-registry"
	InventoryName          = "schema_inventory.json"
	SchemataName           = "schemata"
	IdentifierAlgorithmKey = "identifierDigestAlgorithm"
)

// Load reads the schema inventory, and records the digest that each stored schema should have.
func Load(r ocfl.ExtensionReader, e *ocfl.Extension) {
	algorithm, _ := e.Config.Value().Get("digestAlgorithm").AsString()
	r.ReadIndex(e, InventoryName, digest.Lookup(algorithm))
	r.LimitForSchema(e.Index)
	e.ContentDir = e.Dir.Child(SchemataName)
	for _, entry := range Entries(e) {
		value, _ := entry.Value.Get("digest").AsString()
		expected := e.Index.Expects(SchemaAlgorithm(e, value), value, entry.Offset)
		e.Content.Expect(r.Top(), e.Dir.Join(SchemataName+"/"+fileName(e, entry)), expected)
	}
}

// Entries returns the entries of the registry's manifest, if it has one.
func Entries(e *ocfl.Extension) []jsondoc.Member {
	if manifest := e.Index.Value().Get("manifest"); manifest != nil {
		return manifest.Members
	}
	return nil
}

// IdentifierAlgorithm returns the algorithm of the registry's keys, or Unknown if there is no usable config.
func IdentifierAlgorithm(e *ocfl.Extension) digest.Algorithm {
	config := e.Config.Value()
	if config.Is(jsondoc.Object) && config.Get(IdentifierAlgorithmKey) == nil {
		return digest.MD5
	}
	name, _ := config.Get(IdentifierAlgorithmKey).AsString()
	return digest.Lookup(name)
}

// SchemaAlgorithm returns the algorithm of a stored schema's digest, or Unknown if the value fits none that is allowed.
// The config's algorithm and the sidecar's are allowed. If the config names none, so are SHA-512 and SHA-256.
func SchemaAlgorithm(e *ocfl.Extension, value string) digest.Algorithm {
	candidates := []digest.Algorithm{e.SidecarCheck.Wanted, e.SidecarCheck.Sidecar.Algorithm}
	if e.SidecarCheck.Wanted == digest.Unknown {
		candidates = append(candidates, digest.SHA512, digest.SHA256)
	}
	for _, algorithm := range candidates {
		if algorithm.IsHash() && algorithm.WellFormed(value) {
			return algorithm
		}
	}
	return digest.Unknown
}

// fileName returns an entry's key. If only the key is wrong, and the file has the right name, it returns that name.
func fileName(e *ocfl.Extension, entry jsondoc.Member) string {
	algorithm := IdentifierAlgorithm(e)
	identifier, found := entry.Value.Get("identifier").AsString()
	if found && algorithm.IsHash() && e.ContentDir.Child(entry.Key) == nil {
		if proper := algorithm.Hex([]byte(identifier)); e.ContentDir.Child(proper) != nil {
			return proper
		}
	}
	return entry.Key
}
