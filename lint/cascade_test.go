package lint_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

func TestBrokenRegistryEntryIsReportedForOneObject(t *testing.T) {
	const id = "urn:example:1"
	for entry, want := range map[string]string{
		`{"description": "d", "type": "date"}`:                     "PRR004",
		`{"description": "d", "tpye": "string"}`:                   "PRR002",
		`{"description": "d", "type": "string", "properties": {}}`: "PRR005",
		`"a size"`: "PRR004",
		`{"description": "d", "type": "string", "constraint": "no"}`: "",
		`{"type": "string"}`: "",
	} {
		tree := ocfltest.Root(ocfltest.NewObject(id, ocfltest.Change{"a.txt": "a"}))
		tree["extensions/property-registry/config.json"] = `{"extensionName": "property-registry", ` +
			`"propertyRegistry": {"size": ` + entry + `}}`
		run(t, paths(tree.TempDir(t)+"/"+ocfltest.ObjectPath(id))).expect(t, want)
	}
}

func TestObjectWithinAnotherNeverPasses(t *testing.T) {
	tree := ocfltest.NewObject("urn:example:outer", ocfltest.Change{"a.txt": "a"}).Tree()
	tree.Add("inner", ocfltest.NewObject("urn:example:inner", ocfltest.Change{"a.txt": "a"}).Tree())
	run(t, lint.Options{Paths: []string{tree.TempDir(t)}, Ignore: []string{"E001"}}).expect(t, "RUN005")
}

// None of these faults damages a content file, so no finding may be at one.
func TestOneFaultHasNoCascade(t *testing.T) {
	const id = "urn:example:1"
	at := ocfltest.ObjectPath(id)
	respell := func(to string) ocfltest.Edit {
		return func(tree ocfltest.Tree) { tree.ReplaceInInventories(at, "v1/content/docs/a.txt", to) }
	}
	for name, c := range map[string]struct {
		damage ocfltest.Edit
		want   string
	}{
		"needless dot":    {respell("./v1/content/docs/a.txt"), "E099"},
		"leading slash":   {respell("/v1/content/docs/a.txt"), "E100"},
		"inner backslash": {respell(`v1/content/docs\\a.txt`), "E035"},
		"other padding":   {respell("v01/content/docs/a.txt"), "E014"},
		"root's files lost": {func(tree ocfltest.Tree) {
			tree.Remove(at+"/0=ocfl_object_1.1", at+"/inventory.json", at+"/inventory.json.sha512")
		}, "E003 E063"},
		"path flipped in the root inventory": {func(tree ocfltest.Tree) {
			inventory := at + "/inventory.json"
			tree[inventory] = strings.Replace(tree[inventory], "content/docs/a", "content/docs/c", 1)
		}, "E060 E064"},
		"fixity for a log": {func(tree ocfltest.Tree) {
			tree[at+"/logs/a"] = "log"
			tree.EditInventories(at, func(inv *ocfltest.Inventory) {
				inv.Fixity = map[string]ocfltest.Digests{"md5": {ocfltest.Digest("md5", "log"): {"logs/a"}}}
			})
		}, "E057"},
	} {
		t.Run(name, func(t *testing.T) {
			tree := ocfltest.Root(ocfltest.NewObject(id, ocfltest.Change{"docs/a.txt": "a"},
				ocfltest.Change{"b.txt": "b"}))
			c.damage(tree)
			run(t, paths(tree.TempDir(t))).expect(t, c.want)
		})
	}
}

func withFixity(block string) arrangement {
	return inInventories(`"head"`, `"fixity": `+block+`, "head"`)
}

func TestOneFaultOneFinding(t *testing.T) {
	inSHA256 := editing(func(tree ocfltest.Tree) {
		earlier := ocfltest.Object{ID: "urn:example:a", Versions: threeVersions[:1], Algorithm: "sha256"}.Tree()
		earlier.Replace("v1/inventory.json", "content/one.txt", "content//one.txt")
		tree.Remove("store/a/v1/inventory.json.sha512")
		tree.Add("store/a/v1", earlier.Sub("v1"))
	})
	runScenarios(t, []scenario{
		{"bad logical path in every version", "E053", inInventories(`"dir/two.txt"`, `"/dir/two.txt"`)},
		{"digest that every version lacks", "E023 E050", editing(func(tree ocfltest.Tree) {
			tree.EditInventories("store/a", func(inv *ocfltest.Inventory) {
				delete(inv.Manifest, ocfltest.Digest("sha512", "two\n"))
			})
		})},
		{"misspelt path across a change of algorithm", "E099 W004", inSHA256},
		{
			"fixity for a file outside content", "E057 W002",
			andThen(writing("store/a/v1/other/x", "x"), withFixity(`{"size": {"1": ["v1/other/x"]}}`)),
		},
		{
			"repeated value in an unknown algorithm", "E097 RUN006",
			withFixity(`{"crc": {"a": ["v1/content/one.txt"], "a": ["v1/content/dir/two.txt"]}}`),
		},
		{
			"other case in an unknown algorithm", "RUN006",
			withFixity(`{"crc": {"a": ["v1/content/one.txt"], "A": ["v1/content/dir/two.txt"]}}`),
		},
		{"contentDirectory in one later version", "E019", editing(func(tree ocfltest.Tree) {
			tree.EditInventory("store/a/v2/inventory.json",
				func(inv *ocfltest.Inventory) { inv.ContentDirectory = "content" })
		})},
		{"misspelt property is not to be carried on", "OVP010", andThen(
			writing("store/extensions/property-registry/config.json",
				strings.Replace(emptyRegistry, "{}", `{"X": {"description": "d", "type": "number"}}`, 1)),
			editing(func(tree ocfltest.Tree) {
				tree.PutWithSidecar("store/a/extensions/object-version-properties/object_version_properties.json",
					"sha512", `{"v1": {"x": 1}, "v2": {}, "v3": {}}`)
			}))},
	})
}
