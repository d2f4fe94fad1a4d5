package repair_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const (
	properties = "extensions/object-version-properties/object_version_properties.json"
	registry   = "extensions/property-registry/config.json"
	formatsDir = "extensions/packaging-format-registry/"
	formats    = formatsDir + "packaging_format_inventory.json"

	bagIt         = `{"packagingFormat": "BagIt/v1.0"}`
	allProperties = `{"v1": ` + bagIt + `, "v2": ` + bagIt + `, "v3": ` + bagIt + `}`
)

var (
	inObject = ocfltest.ObjectPath(id) + "/"
	bagItKey = ocfltest.Digest("md5", "BagIt/v1.0")

	vault = ocfltest.Root(ocfltest.NewObject(id, changes...)).With(func(t tree) {
		t[registry] = `{"extensionName": "property-registry", "propertyRegistry": {` +
			`"note": {"description": "Free text", "type": "string", "constraints": "short"}, ` +
			`"packagingFormat": {"description": "The format", "type": "string", "required": true}}}`
		t[formatsDir+"config.json"] = `{"extensionName": "packaging-format-registry", ` +
			`"digestAlgorithm": "sha512", "packagingFormatDigestAlgorithm": "md5"}`
		t[formatsDir+"packaging_formats/"+bagItKey+"/about.txt"] = "Bags\n"
		t.PutWithSidecar(formats, "sha512",
			`{"manifest": {"`+bagItKey+`": {"name": "BagIt", "version": "v1.0", "summary": "Bags"}}}`+"\n")
		t.PutWithSidecar(inObject+properties, "sha512", allProperties)
	})

	wrongKey = all(
		replace(formats, bagItKey, "15e5e739"),
		move(formatsDir+"packaging_formats/"+bagItKey, formatsDir+"packaging_formats/15e5e739"),
	)
	hyphens = func(t tree) {
		text := t[inObject+properties]
		t.Remove(inObject+properties, inObject+properties+".sha512")
		t.PutWithSidecar(inObject+strings.ReplaceAll(properties, "_", "-"), "sha512", text)
	}
	allMistakes = all(
		wrongKey, replace(registry, `"constraints"`, `"constraint"`),
		replace(inObject+properties, "packagingFormat", "packaging-format"), hyphens,
	)
)

func withProperties(text string) edit {
	return func(t tree) { t.PutWithSidecar(properties, "sha512", text) }
}

func TestExtensionFilesWithSidecars(t *testing.T) {
	file := inObject + properties
	const schemas = "extensions/0008-schema-registry/"
	schema := schemas + "schemata/" + ocfltest.Digest("md5", "urn:schema")
	withSchema := inRoot(object).With(func(t tree) {
		t[schemas+"config.json"] = `{"extensionName": "0008-schema-registry", "digestAlgorithm": "sha512"}`
		t[schema] = "<schema/>\n"
		t.PutWithSidecar(schemas+"schema_inventory.json", "sha512",
			`{"manifest": {"`+ocfltest.Digest("md5", "urn:schema")+
				`": {"identifier": "urn:schema", "digest": "`+sha512("<schema/>\n")+`"}}}`)
	})
	runCases(t, []repairCase{
		{name: "damaged", sound: vault, damage: overwrite(file, cutInHalf), replicas: replica},
		{name: "lost", sound: vault, damage: remove(file, formats), replicas: replica},
		{name: "sidecars lost", sound: vault, damage: remove(file+".sha512", formats+".sha512"), replicas: replica},
		{name: "CRLF", sound: vault, damage: overwrite(formats, toCRLF)},
		{name: "CRLF is no edit", sound: vault, damage: overwrite(formats, toCRLF), edits: true},
		{name: "damage is no edit", sound: vault, damage: overwrite(file, cutInHalf), replicas: replica, edits: true},
		{name: "a schema", sound: withSchema, damage: put(schema, "x"), replicas: replica},
		{name: "a schema renamed", sound: withSchema, damage: move(schema, schema+".xsd")},
		{
			name: "the replica has another file", sound: vault, damage: remove(file), unchanged: true, codes: "OVP001",
			replicas: []edit{ocfltest.Rewrite(file, allProperties+" ")},
		},
	})
}

func TestEdits(t *testing.T) {
	file := inObject + properties
	edited := strings.Replace(allProperties, `"v3": {`, `"v3": {"note": "new", `, 1)
	invalid := strings.Replace(edited, `"new"`, "1", 1)
	runCases(t, []repairCase{
		{
			name: "only when asked", sound: vault, damage: put(file, edited), unchanged: true, codes: "OVP008",
			says: "--edits",
		},
		{name: "mistakes only when asked", sound: vault, damage: wrongKey, unchanged: true, codes: "PFR007"},
		{
			name: "a stale sidecar", sound: vault, damage: put(file, edited), edits: true,
			want: ocfltest.Rewrite(file, edited),
		},
		{
			name: "a replica does not undo the edit", sound: vault, damage: put(file, edited), edits: true,
			replicas: replica, want: ocfltest.Rewrite(file, edited), codes: "REP004",
		},
		{name: "no sidecar", sound: vault, damage: remove(file+".sha512", formats+".sha512"), edits: true},
		{name: "a malformed sidecar", sound: vault, damage: put(formats+".sha512", "oops"), edits: true},
		{name: "a sidecar in another algorithm", sound: vault, edits: true, damage: func(t tree) {
			t.Remove(file + ".sha512")
			t.PutWithSidecar(file, "md5", t[file])
		}},
		{
			name: "an invalid edit", sound: vault, damage: put(file, invalid), edits: true,
			unchanged: true, codes: "OVP008 OVP012", says: "another fault (OVP012)",
		},
		{
			name: "a file that is no JSON", sound: vault, damage: put(file, "{"), edits: true,
			unchanged: true, codes: "OVP002 OVP008",
		},
		{name: "a wrong key", sound: vault, damage: wrongKey, edits: true},
		{
			name: "a wrong key and a stale sidecar", sound: vault,
			damage: all(wrongKey, put(formats+".sha512", "")), edits: true,
		},
		{name: "a wrong key alone", sound: vault, damage: replace(formats, bagItKey, "x"), edits: true},
		{name: "hyphens", sound: vault, damage: hyphens, edits: true},
		{name: "hyphens in the file's name alone", sound: vault, edits: true,
			damage: move(file, inObject+strings.ReplaceAll(properties, "_", "-"))},
		{name: "all mistakes at once", sound: vault, damage: allMistakes, edits: true},
		{name: "a version without an entry", sound: vault, damage: replace(file, `, "v3": `+bagIt, ""), edits: true},
		{
			name: "a mistake beside another fault", sound: vault.With(ocfltest.Rewrite(file, invalid)), edits: true,
			damage: replace(file, "packagingFormat", "packaging-format"), codes: "OVP012",
		},
		{
			name: "never an inventory", damage: remove(sidecar, "v3/"+sidecar), edits: true,
			unchanged: true, codes: "E058",
		},
	})
}

func TestEditsOfRegistriesOutsideAStore(t *testing.T) {
	registries := func(t tree) tree { return t.Sub("extensions").With(remove(ocfltest.Layout)) }
	b := newBench(t, registries(vault.With(allMistakes)))
	b.edits = true
	if left := b.apply().codes(); left != "" {
		t.Errorf("left %s", left)
	}
	b.expect("store", registries(vault))
}
