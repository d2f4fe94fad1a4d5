package ocfl

import (
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// Names in a schema registry.
const (
	SchemaInventoryName = "schema_inventory.json"
	SchemataName        = "schemata"
)

func (r *reader) loadSchemaRegistry(e *Extension) {
	name, _ := e.Config.Value().Get("digestAlgorithm").AsString()
	e.Index, e.Seal = r.readSealedJSON(e.Dir, SchemaInventoryName, digest.Lookup(name))
	manifest := e.Index.Value().Get("manifest")
	if !manifest.Is(jsondoc.Object) {
		return
	}
	// Without a configured algorithm, the sidecar shows the one in use.
	algorithm := e.Seal.Wanted
	if algorithm == digest.Unknown {
		algorithm = e.Seal.Sidecar.Algorithm
	}
	for _, entry := range manifest.Members {
		value, _ := entry.Value.Get("digest").AsString()
		claim := Claim{Value: value, Algorithm: algorithm, from: &e.Index, offset: entry.Offset}
		e.Schemas.claim(&r.tree.Top, e.Dir.Join(SchemataName+"/"+entry.Key), claim, false)
	}
	r.verify(&e.Schemas, e.Dir.Child(SchemataName).Descendants())
}
