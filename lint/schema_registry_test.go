package lint_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const (
	schemaRegistryDir = "extensions/0008-schema-registry"
	schemaInventory   = schemaRegistryDir + "/schema_inventory.json"
	bookSchemaID      = "https://example.org/book.xsd"
	bookSchemaText    = "<schema/>\n"
)

var (
	bookSchemaKey  = ocfltest.Digest("md5", bookSchemaID)
	bookSchemaFile = schemaRegistryDir + "/schemata/" + bookSchemaKey
)

// withSchemaRegistry returns a root with one schema, and a config that sets nothing.
func withSchemaRegistry(keyAlgorithm, algorithm string) ocfltest.Tree {
	tree, key := ocfltest.Root(), ocfltest.Digest(keyAlgorithm, bookSchemaID)
	withConfig(schemaRegistryDir, "")(tree)
	tree[schemaRegistryDir+"/schemata/"+key] = bookSchemaText
	entry := map[string]string{"identifier": bookSchemaID, "digest": ocfltest.Digest(algorithm, bookSchemaText)}
	tree.Seal(schemaInventory, algorithm, ocfltest.JSON(map[string]map[string]map[string]string{"manifest": {key: entry}}))
	return tree
}

func TestSchemaRegistry(t *testing.T) {
	wrongKey, altering := strings.Repeat("0", 32), putting(bookSchemaFile, "<other/>")
	runEdits(t, withSchemaRegistry("md5", "sha512"), "", []editCase{
		{"no schemas yet", "", "", inTurn(withoutFiles(bookSchemaFile), func(tree ocfltest.Tree) { tree.Seal(schemaInventory, "sha512", `{"manifest": {}}`) })},
		{"no config", "SCH001", "no config.json", withoutFiles(schemaRegistryDir + "/config.json")},
		{"no inventory", "SCH001", "schema-inventory.json", moving(schemaInventory, schemaRegistryDir+"/schema-inventory.json")},
		{"not JSON", "SCH001", "", replacing(schemaInventory, `"manifest":`, `"manifest"`)},
		{"no manifest", "SCH001", `"manifest"`, replacing(schemaInventory, "manifest", "schemas")},
		{"no identifier", "SCH001", `"identifier"`, replacing(schemaInventory, `"identifier"`, `"url"`)},
		{"no digest", "SCH001", `"digest"`, replacing(schemaInventory, `"digest"`, `"sum"`)},
		{"a digest cut short", "SCH001", "no digest", replacing(schemaInventory, ocfltest.Digest("sha512", bookSchemaText), "abc")},
		{"no sidecar", "SCH002", "", withoutFiles(schemaInventory + ".sha512")},
		{"no sidecar, and still verified", "SCH002 SCH004", "", inTurn(withoutFiles(schemaInventory+".sha512"), altering)},
		{"a wrong sidecar", "SCH002", "line endings", func(tree ocfltest.Tree) {
			tree[schemaInventory] = strings.ReplaceAll(tree[schemaInventory], "\n", "\r\n")
		}},
		{"the config names another algorithm", "SCH002", "must be in sha256", withConfig(schemaRegistryDir, `, "digestAlgorithm": "sha256"`)},
		{"or an unknown one", "EXT003 SCH004", `"sha512"`, inTurn(withConfig(schemaRegistryDir, `, "digestAlgorithm": "SHA-512"`), altering)},
		{"a wrong key", "SCH003", bookSchemaKey, replacing(schemaInventory, bookSchemaKey, wrongKey)},
		{"a wrong key and file name", "SCH003", "", inTurn(
			replacing(schemaInventory, bookSchemaKey, wrongKey), moving(bookSchemaFile, schemaRegistryDir+"/schemata/"+wrongKey))},
		{"a key that climbs out", "SCH003 SCH004", "is not in", inTurn(
			replacing(schemaInventory, bookSchemaKey, "../config.json"), moving(bookSchemaFile, bookSchemaFile+".xsd"))},
		{"altered", "SCH004", "has changed", altering},
		{"missing", "SCH004", "is missing", withoutFiles(bookSchemaFile)},
		{"renamed", "SCH004", "renamed", moving(bookSchemaFile, bookSchemaFile+".xsd")},
		{"unlisted", "SCH004", "is not in", putting(schemaRegistryDir+"/schemata/"+wrongKey, "x")},
	})
}

func TestSchemaRegistryWithOtherAlgorithms(t *testing.T) {
	runEdits(t, withSchemaRegistry("sha1", "blake2b-256"), "", []editCase{
		{"as configured", "", "", withConfig(schemaRegistryDir, `, "identifierDigestAlgorithm": "sha1", "digestAlgorithm": "blake2b-256"`)},
		{"md5 is the default", "SCH003", "md5", inTurn()},
		{"a lost config blames no key", "SCH001", "", withoutFiles(schemaRegistryDir + "/config.json")},
		{"nor does a broken one", "EXT001", "", putting(schemaRegistryDir+"/config.json", "{")},
		{"nor a bad parameter", "EXT003", "", withConfig(schemaRegistryDir, `, "identifierDigestAlgorithm": "sha"`)},
	})
}

func TestLoneSchemaRegistry(t *testing.T) {
	tree := withSchemaRegistry("md5", "sha256")
	tree.Remove("0=ocfl_1.1", "ocfl_layout.json")
	runEdits(t, tree, schemaRegistryDir, []editCase{
		{"sound", "", "", inTurn()},
		{"altered", "SCH004", "", putting(bookSchemaFile, "")},
	})
}
