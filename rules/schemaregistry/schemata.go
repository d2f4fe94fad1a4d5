package schemaregistry

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	sch003 = &rules.Rule{
		Code: "SCH003", Severity: rules.Error, Citation: section("schema_inventory.json", "schema_inventoryjson"),
		Title: "A schema's key is not the digest of its identifier",
		Explanation: "To find a schema, a client computes the digest of its identifier. The algorithm is the " +
			"config's identifierDigestAlgorithm, which is md5 by default. A schema under any other key is never " +
			"found.",
		Remedy: "Rename the entry, and its file in schemata, to the key in the hint. Then update the sidecar.",
	}
	sch004 = trait.With(trait.ReadsContent, &rules.Rule{
		Code: "SCH004", Severity: rules.Error, Citation: section("schema_inventory.json", "schema_inventoryjson"),
		Title: "A stored schema is missing, altered or unlisted",
		Explanation: "The directory schemata holds one file for each entry of the manifest, and the file has that " +
			"entry's digest. It may be the last copy of a schema that the objects' metadata depends on.",
		Remedy: "Restore the schema from a replica, or download it again and compare its digest. Register or remove " +
			"an unlisted file.",
	})
)

func checkKeys(e *ocfl.Extension, r *check.Reporter) {
	algorithm := schemaregistry.IdentifierAlgorithm(e)
	if !algorithm.IsHash() {
		return
	}
	for _, entry := range schemaregistry.Entries(e) {
		identifier, found := entry.Value.Get("identifier").AsString()
		if proper := algorithm.Hex([]byte(identifier)); found && !strings.EqualFold(entry.Key, proper) {
			r.Report(sch003, e.Index.At(entry.Offset),
				check.Key{jsondoc.Quote(entry.Key), algorithm, jsondoc.Quote(identifier)},
				"the key %s is not the %s digest of its identifier %s",
				jsondoc.Quote(entry.Key), algorithm, jsondoc.Quote(identifier)).Hint("change it to %s", proper)
		}
	}
}

func checkSchemata(e *ocfl.Extension, r *check.Reporter) {
	content := shared.ContentReporter{Reporter: r, Content: &e.Content}
	renamed := map[*ocfl.Node]bool{}
	for _, file := range e.Content.Files {
		content.Manifest(sch004, file, schemaregistry.InventoryName)
		if file.Problem() != nil {
			renamed[file.Problem().RenamedTo] = true
		}
	}
	if !e.Index.Value().Get("manifest").Is(jsondoc.Object) {
		return
	}
	for node := range e.Dir.Child(schemaregistry.SchemataName).Descendants() {
		if node.IsFile() && node.ContentFile == nil && !renamed[node] {
			fault := r.Report(sch004, node.Place(), check.Key{node.Path, schemaregistry.InventoryName},
				"%s is not in %s", node.Path, schemaregistry.InventoryName)
			shared.Stray(fault, node)
		}
	}
}
