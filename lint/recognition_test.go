package lint_test

import (
	"os"
	"testing"
)

const (
	declarationOfA = "store/a/0=ocfl_object_1.1"
	inventoryOfA   = "store/a/inventory.json"
	sidecarOfA     = inventoryOfA + ".sha512"
	contentOfA     = "store/a/v1/content/one.txt"
	emptyRegistry  = `{"extensionName": "property-registry", "propertyRegistry": {}}`
)

func TestDamagedStoresAreRecognized(t *testing.T) {
	rootFiles := []string{declarationOfA, inventoryOfA, sidecarOfA}
	inventoriesOf := func(versions ...string) (names []string) {
		for _, version := range versions {
			names = append(names, "store/a/"+version+"/inventory.json", "store/a/"+version+"/inventory.json.sha512")
		}
		return names
	}
	nested := andThen(writing("store/x/", ""), renaming("store/a", "store/x/a"), renaming("store/b", "store/x/b"))
	runScenarios(t, []scenario{
		{"root's declaration with another tag", "E069 E078", renaming("store/0=ocfl_1.1", "store/1=ocfl_1.1")},
		{"root's declaration, escaped", "E069 E077", renaming("store/0=ocfl_1.1", "store/0%3Docfl_1.1")},
		{
			"object with a root's declaration, from within", "E003",
			andThen(writing("store/a/0=ocfl_1.1", "ocfl_1.1\n"), renaming("store/a", "a"), naming("a/v1")),
		},
		{
			"declaration and inventory lost, from within", "E003 E063",
			andThen(removing(declarationOfA, inventoryOfA), renaming("store/a", "a"), naming("a/v3/inventory.json")),
		},
		{
			"root files and first inventory lost", "E003 E063 W010",
			removing(append(inventoriesOf("v1"), rootFiles...)...),
		},
		{
			"every inventory lost", "E003 E063 W010 W010",
			andThen(removing(append(inventoriesOf("v1", "v2"), rootFiles...)...), deleting("store/a/v3")),
		},
		{
			"only inventory and logs left", "E003 E008 E046 E058 E092",
			andThen(deleting("store/b/v1"), removing("store/b/0=ocfl_object_1.1", "store/b/inventory.json.sha512"),
				writing("store/b/logs/x", "")),
		},
		{
			"stray inventory and sidecar in a branch", "E084 E084",
			andThen(nested, copying("store/x/a/inventory.json", "store/x/inventory.json"),
				copying("store/x/a/inventory.json.sha512", "store/x/inventory.json.sha512")),
		},
		{
			"early draft with a root's declaration", "DFT001 DFT002",
			andThen(copyingFixture("invalid/dft-001-sound", "dft-001-sound"),
				renaming("dft-001-sound/0=ocfl_object_1.0", "dft-001-sound/0=ocfl_1.0"), naming("dft-001-sound")),
		},
		{
			"misnamed registry among others", "EXT002",
			andThen(writing("lone/property_registry/config.json", emptyRegistry), naming("lone")),
		},
		{
			"mutable head out of its object", "RUN001",
			andThen(writing("0005-mutable-head/head/inventory.json", "{}"), naming("0005-mutable-head")),
		},
		{"no declaration, no sidecar, an emptied inventory", "E003 E033 E058 W010", andThen(
			removing("store/b/0=ocfl_object_1.1", "store/b/inventory.json.sha512", "store/b/v1/inventory.json",
				"store/b/v1/inventory.json.sha512"),
			writing("store/b/inventory.json", ""), renaming("store/b", "b"), naming("."))},
	})
}

func TestLookalikesHideNoStore(t *testing.T) {
	const layout = "0004-hashed-n-tuple-storage-layout"
	damaged := writing(contentOfA, "altered")
	runScenarios(t, []scenario{
		{
			"root filed under an extension's name", "E092",
			andThen(damaged, writing(layout+"/", ""), renaming("store", layout+"/store"), naming(".")),
		},
		{
			"object filed under an extension's name", "E092",
			andThen(damaged, writing(layout+"/", ""), renaming("store/a", layout+"/a"), naming(".")),
		},
		{
			"another tool's inventory beside v1", "E092",
			andThen(damaged, writing("inventory.json", `{"hosts": []}`), writing("v1/api.txt", "x")),
		},
		{
			"another tool's inventory in v1", "E092",
			andThen(damaged, writing("v1/inventory.json", `{"hosts": []}`), naming(".", "store")),
		},
		{
			"another tool's registry", "E092",
			andThen(damaged, writing("schema-registry/config.json", `{"port": 8081}`), naming(".")),
		},
		{
			"notes named like a declaration", "E092",
			andThen(damaged, renaming("store/b", "b"), writing("ocfl_1.1", ""), naming(".")),
		},
		{
			"stray inventory beside an object named logs", "E084 E092",
			andThen(damaged, writing("store/x/inventory.json", "{}"), renaming("store/a", "store/x/logs"),
				deleting("store/b")),
		},
		{
			"registries kept beside a root and a loose object", "E092",
			andThen(damaged, renaming("store/b", "b"),
				writing("extensions/property-registry/config.json", emptyRegistry)),
		},
	})
}

func TestALinkIsShownUnderItsOwnName(t *testing.T) {
	link := func(s *testSetup) { succeeds(s.t, os.Symlink("v3/inventory.json", inventoryOfA)) }
	scenario{codes: "E090", arrange: andThen(deleting(inventoryOfA), link, renaming("store/a", "a"),
		naming("a/inventory.json"))}.run(t).expectText(t, "a/inventory.json: error")
}
