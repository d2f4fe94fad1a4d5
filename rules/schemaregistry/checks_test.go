package schemaregistry_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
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
	ruletest.ExtensionConfig(schemaRegistryDir, "")(tree)
	tree[schemaRegistryDir+"/schemata/"+key] = bookSchemaText
	entry := map[string]string{"identifier": bookSchemaID, "digest": ocfltest.Digest(algorithm, bookSchemaText)}
	tree.PutWithSidecar(schemaInventory, algorithm,
		ocfltest.JSON(map[string]map[string]map[string]string{"manifest": {key: entry}}))
	return tree
}

func TestSchemaRegistry(t *testing.T) {
	wrongKey, altering := strings.Repeat("0", 32), ocfltest.Put(bookSchemaFile, "<other/>")
	ruletest.Run(t, withSchemaRegistry("md5", "sha512"), []ruletest.Case{
		{
			Name: "no schemas yet",
			Edit: ocfltest.All(ocfltest.Remove(bookSchemaFile),
				func(tree ocfltest.Tree) { tree.PutWithSidecar(schemaInventory, "sha512", `{"manifest": {}}`) }),
		},
		{
			Name: "no config", Want: []string{"SCH001 ...no config.json"},
			Edit: ocfltest.Remove(schemaRegistryDir + "/config.json"),
		},
		{
			Name: "no inventory", Want: []string{"SCH001 ...schema-inventory.json"},
			Edit: ocfltest.Move(schemaInventory, schemaRegistryDir+"/schema-inventory.json"),
		},
		{
			Name: "not JSON", Want: []string{"SCH001"},
			Edit: ocfltest.Replace(schemaInventory, `"manifest":`, `"manifest"`),
		},
		{
			Name: "no manifest", Want: []string{`SCH001 ..."manifest"`},
			Edit: ocfltest.Replace(schemaInventory, "manifest", "schemas"),
		},
		{
			Name: "no identifier", Want: []string{`SCH001 ..."identifier"`},
			Edit: ocfltest.Replace(schemaInventory, `"identifier"`, `"url"`),
		},
		{
			Name: "no digest", Want: []string{`SCH001 ..."digest"`},
			Edit: ocfltest.Replace(schemaInventory, `"digest"`, `"sum"`),
		},
		{
			Name: "a digest cut short", Want: []string{"SCH001 ...not a digest"},
			Edit: ocfltest.Replace(schemaInventory, ocfltest.Digest("sha512", bookSchemaText), "abc"),
		},
		{Name: "no sidecar", Want: []string{"SCH002"}, Edit: ocfltest.Remove(schemaInventory + ".sha512")},
		{
			Name: "no sidecar, and still verified", Want: []string{"SCH002", "SCH004"},
			Edit: ocfltest.All(ocfltest.Remove(schemaInventory+".sha512"), altering),
		},
		{
			Name: "a wrong sidecar", Want: []string{"SCH002 ...line endings"},
			Edit: func(tree ocfltest.Tree) {
				tree[schemaInventory] = strings.ReplaceAll(tree[schemaInventory], "\n", "\r\n")
			},
		},
		{
			Name: "the config names another algorithm", Want: []string{"SCH002 ...must be in sha256"},
			Edit: ruletest.ExtensionConfig(schemaRegistryDir, `, "digestAlgorithm": "sha256"`),
		},
		{
			Name: "the config names an unknown algorithm", Want: []string{`EXT003 ...did you mean "sha512"`, "SCH004"},
			Edit: ocfltest.All(ruletest.ExtensionConfig(schemaRegistryDir, `, "digestAlgorithm": "SHA-512"`), altering),
		},
		{
			Name: "a wrong key", Want: []string{"SCH003 ..." + bookSchemaKey},
			Edit: ocfltest.Replace(schemaInventory, bookSchemaKey, wrongKey),
		},
		{
			Name: "a wrong key and file name", Want: []string{"SCH003"},
			Edit: ocfltest.All(ocfltest.Replace(schemaInventory, bookSchemaKey, wrongKey),
				ocfltest.Move(bookSchemaFile, schemaRegistryDir+"/schemata/"+wrongKey)),
		},
		{
			Name: "a key that leaves the directory", Want: []string{"SCH003", "SCH004 ...is not in"},
			Edit: ocfltest.All(ocfltest.Replace(schemaInventory, bookSchemaKey, "../config.json"),
				ocfltest.Move(bookSchemaFile, bookSchemaFile+".xsd")),
		},
		{Name: "altered", Want: []string{"SCH004 ...has changed"}, Edit: altering},
		{Name: "missing", Want: []string{"SCH004 ...is missing"}, Edit: ocfltest.Remove(bookSchemaFile)},
		{
			Name: "renamed", Want: []string{"SCH004 ...renamed"},
			Edit: ocfltest.Move(bookSchemaFile, bookSchemaFile+".xsd"),
		},
		{
			Name: "unlisted", Want: []string{"SCH004 ...is not in"},
			Edit: ocfltest.Put(schemaRegistryDir+"/schemata/"+wrongKey, "x"),
		},
	})
}

func TestSchemaRegistryWithOtherAlgorithms(t *testing.T) {
	ruletest.Run(t, withSchemaRegistry("sha1", "blake2b-256"), []ruletest.Case{
		{
			Name: "as configured",
			Edit: ruletest.ExtensionConfig(schemaRegistryDir,
				`, "identifierDigestAlgorithm": "sha1", "digestAlgorithm": "blake2b-256"`),
		},
		{Name: "md5 is the default", Want: []string{"SCH003 ...md5"}},
		{
			Name: "without a config, keys are not checked", Want: []string{"SCH001"},
			Edit: ocfltest.Remove(schemaRegistryDir + "/config.json"),
		},
		{
			Name: "with a broken config, keys are not checked", Want: []string{"EXT001"},
			Edit: ocfltest.Put(schemaRegistryDir+"/config.json", "{"),
		},
		{
			Name: "with a bad parameter, keys are not checked", Want: []string{"EXT003"},
			Edit: ruletest.ExtensionConfig(schemaRegistryDir, `, "identifierDigestAlgorithm": "sha"`),
		},
	})
}

func TestLoneSchemaRegistry(t *testing.T) {
	tree := withSchemaRegistry("md5", "sha256")
	tree.Remove("0=ocfl_1.1", "ocfl_layout.json")
	ruletest.Run(t, tree, []ruletest.Case{
		{Name: "sound", Path: schemaRegistryDir},
		{Name: "altered", Path: schemaRegistryDir, Want: []string{"SCH004"}, Edit: ocfltest.Put(bookSchemaFile, "")},
	})
}
