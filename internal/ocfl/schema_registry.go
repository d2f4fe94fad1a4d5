package ocfl

import (
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Names in a schema registry.
const (
	SchemaInventoryName    = "schema_inventory.json"
	SchemataName           = "schemata"
	IdentifierAlgorithmKey = "identifierDigestAlgorithm"
)

// SchemaEntries returns the entries of a schema registry's manifest, if it has one.
func (e *Extension) SchemaEntries() []jsondoc.Member {
	if manifest := e.Index.Value().Get("manifest"); manifest != nil {
		return manifest.Members
	}
	return nil
}

// IdentifierAlgorithm returns the algorithm of a schema registry's keys, or
// Unknown if there is no config that tells.
func (e *Extension) IdentifierAlgorithm() digest.Algorithm {
	config := e.Config.Value()
	if config.Is(jsondoc.Object) && config.Get(IdentifierAlgorithmKey) == nil {
		return digest.MD5
	}
	name, _ := config.Get(IdentifierAlgorithmKey).AsString()
	return digest.Lookup(name)
}

// SchemaAlgorithm returns the algorithm that a stored schema's digest is in, or
// Unknown if its form fits none that the registry may use. That is the config's
// or the sidecar's, and by default one of the two that inventories use.
func (e *Extension) SchemaAlgorithm(value string) digest.Algorithm {
	candidates := []digest.Algorithm{e.Seal.Wanted, e.Seal.Sidecar.Algorithm}
	if e.Seal.Wanted == digest.Unknown {
		candidates = append(candidates, digest.SHA512, digest.SHA256)
	}
	for _, algorithm := range candidates {
		if algorithm.IsHash() && algorithm.WellFormed(value) {
			return algorithm
		}
	}
	return digest.Unknown
}

func (r *reader) loadSchemaRegistry(e *Extension) {
	name, _ := e.Config.Value().Get("digestAlgorithm").AsString()
	e.Index, e.Seal = r.readSealedJSON(e.Dir, SchemaInventoryName, digest.Lookup(name))
	r.limitForSchema(e.Index)
	for _, entry := range e.SchemaEntries() {
		value, _ := entry.Value.Get("digest").AsString()
		claim := Claim{Value: value, Algorithm: e.SchemaAlgorithm(value), from: &e.Index, offset: entry.Offset}
		e.Schemas.claim(&r.tree.Top, e.Dir.Join(SchemataName+"/"+e.schemaFileName(entry)), claim, false)
	}
	r.verify(&e.Schemas, e.Dir.Child(SchemataName).Descendants())
}

// schemaFileName returns an entry's key, unless only that is wrong and the file
// has the name that the key should be.
func (e *Extension) schemaFileName(entry jsondoc.Member) string {
	schemata, algorithm := e.Dir.Child(SchemataName), e.IdentifierAlgorithm()
	if identifier, found := entry.Value.Get("identifier").AsString(); found && algorithm.IsHash() && schemata.Child(entry.Key) == nil {
		if proper := algorithm.Hex([]byte(identifier)); schemata.Child(proper) != nil {
			return proper
		}
	}
	return entry.Key
}
