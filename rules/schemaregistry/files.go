package schemaregistry

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/schemaregistry"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	sch001 = &rules.Rule{
		Code: "SCH001", Severity: rules.Error, Citation: section("Overview", "overview"),
		Title: "A file of a schema registry is missing or malformed",
		Explanation: "A schema registry has a config.json and a schema_inventory.json. The inventory's manifest " +
			"gives the digest and the identifier of each stored schema. Without it, nobody can tell which schema a " +
			"file holds.",
		Remedy: "Restore the file from a replica. Or correct it, and then update its sidecar.",
	}
	sch002 = &rules.Rule{
		Code: "SCH002", Severity: rules.Error, Citation: section("Overview", "overview"),
		Title: "The schema inventory's sidecar is missing, malformed or wrong",
		Explanation: "Like an object's inventory, schema_inventory.json has a sidecar that states its digest. The " +
			"algorithm is the config's digestAlgorithm. Without a correct sidecar, damage to the inventory cannot be " +
			"detected.",
		Remedy: "Restore both files from a replica. Write a new sidecar only if you know that the inventory is " +
			"correct.",
	}
)

var inventorySchema = jsondoc.EmbeddedSchema("schema-inventory.schema.json")

func checkFiles(e *ocfl.Extension, r *check.Reporter) {
	if e.Config.Missing() {
		reportMissing(e, &e.Config, ocfl.ConfigName, r).Blocks(sch003.Code)
	}
	if e.Index.Missing() {
		reportMissing(e, &e.Index, schemaregistry.InventoryName, r).Blocks(sch002.Code, sch003.Code, sch004.Code)
	}
	if schemata := e.Dir.Child(schemaregistry.SchemataName); schemata.IsFile() {
		r.Report(sch001, schemata.Place(), check.Key{schemaregistry.SchemataName},
			"%s is a file, not the directory that holds the schemas", schemaregistry.SchemataName)
	}
	shared.JSONObject(r, sch001, &e.Index, sch003.Code, sch004.Code)
	if !e.Index.Value().Is(jsondoc.Object) {
		return
	}
	for _, v := range inventorySchema().Validate(e.Index.Value()) {
		shared.Violation(r, sch001, &e.Index, v).Hint("%s", v.Hint).Blocks(sch003.Code, sch004.Code)
	}
	for _, entry := range schemaregistry.Entries(e) {
		value := entry.Value.Get("digest")
		if value.Is(jsondoc.String) && schemaregistry.SchemaAlgorithm(e, value.Text) == digest.Unknown {
			r.Report(sch001, e.Index.At(value.Offset), check.Key{jsondoc.Quote(entry.Key), value.Describe()},
				"the digest of the schema %s is %s, which is not a digest in the registry's algorithm",
				jsondoc.Quote(entry.Key), value.Describe()).Blocks(sch004.Code)
		}
	}
}

func reportMissing(e *ocfl.Extension, file *ocfl.Document, name string, r *check.Reporter) *check.Fault {
	fault := r.Report(sch001, file.Place(), check.Key{name}, "the schema registry has no %s", name)
	return shared.Lookalike(fault, e.Dir, name)
}

func checkSidecar(e *ocfl.Extension, r *check.Reporter) {
	codes := shared.SidecarRules{Missing: sch002, OtherAlgorithm: sch002, Malformed: sch002, Mismatch: sch002}
	shared.Sidecar(r, codes, &e.SidecarCheck)
}
