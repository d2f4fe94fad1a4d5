package draft_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

const (
	draftInventory = "inventory.jsonld"
	draftID        = "urn:example:book-17"
)

var draftOne, draftTwo = ocfltest.Digest("sha512", "one\n"), ocfltest.Digest("sha512", "two\n")

func inInventory(from, to string) ocfltest.Edit { return ocfltest.Replace(draftInventory, from, to) }

func renameFolder(from, to string) ocfltest.Edit {
	return ocfltest.All(ocfltest.Move(from, to), inInventory(`"`+from+"/", `"`+to+"/"))
}

// draftCase expects DFT001, and one finding for each of the codes. The first of those must say the words.
type draftCase struct {
	name, codes, words string
	edit               ocfltest.Edit
}

func run(t *testing.T, cases []draftCase) {
	t.Helper()
	for _, c := range cases {
		tree := ocfltest.Tree{}
		tree.Add("book-17", ocfltest.EarlyDraft(draftID).With(c.edit))
		want := append(strings.Fields(c.codes), "DFT001")
		want[0] += " ..." + c.words
		ruletest.Run(t, tree, []ruletest.Case{{Name: c.name, Path: "book-17", Want: want}})
	}
}

func TestInventory(t *testing.T) {
	run(t, []draftCase{
		{"sound", "", "", ocfltest.All()},
		{"not JSON", "DFT003", "", ocfltest.Put(draftInventory, "{")},
		{"an array", "DFT003", "", ocfltest.Put(draftInventory, "[]")},
		{"with a byte-order mark it is still used", "DFT003 DFT009", "BOM", ocfltest.All(
			inInventory("{\n  \"@", "\uFEFF{\"@"), ocfltest.Remove("v1/a.txt"))},
		{"a keyword of JSON-LD", "DFT003", `"@id"`, inInventory(`"id": "urn`, `"@id": "urn`)},
		{"an id that is no URI", "DFT003", "not a URI", inInventory(draftID, "some book")},
		{"another type", "DFT003", "ocfl:Object", inInventory("ocfl:Object", "Object")},
		{"a manifest that is null", "DFT003", "", inInventory(`"manifest": {`, `"manifest": null, "old": {`)},
		{"versions as an object", "DFT003", "", inInventory(`"versions": [`, `"versions": {}, "old": [`)},
		{"a path that is a number", "DFT003", "", inInventory(`"v2/b.txt"`, `2`)},
		{"a digest twice", "DFT003", "twice", ocfltest.All(
			inInventory(`"manifest": {`, `"manifest": {"`+draftOne+`": ["v2/a.txt"],`),
			ocfltest.Put("v2/a.txt", "one\n"))},

		{
			"a version that is a string", "DFT004 DFT006", "version 1 is",
			inInventory(`"versions": [`, `"versions": ["v0",`),
		},
		{"versions of another type", "DFT004 DFT004", "", inInventory("ocfl:Version", "Version")},
		{"one id twice", "DFT004", "version 1 has too", inInventory(`"id": "v2"`, `"id": "v1"`)},
		{"ids need not be the folders' names", "", "", inInventory(`"id": "v2"`, `"id": "second"`)},
		{"only a date", "DFT004", "ISO 8601", inInventory("2018-06-01T10:00:00Z", "2018-06-01")},
		{"no members", "DFT004 DFT004", `"member"`, inInventory(`"members"`, `"member"`)},
		{"a member that is null", "DFT004", "", inInventory(draftTwo+"\"\n", draftTwo+"\", null\n")},
		{"a user that is a string", "DFT004", "", inInventory(`"user": {`, `"user": "Ingest service", "old": {`)},
		{"a user with no address", "DFT004", "e-mail", inInventory("ingest@example.org", "")},

		{"a short digest, wherever it stands", "DFT005", "64 hexadecimal", inInventory(draftOne, draftOne[:64])},
		{"a short key", "DFT005", "", inInventory(draftOne+`":`, draftOne[:64]+`":`)},
		{"a short member", "DFT005", "", inInventory(draftTwo+"\"\n", "abc\"\n")},
		{"a member in capitals", "", "", inInventory(draftTwo+"\"\n", strings.ToUpper(draftTwo)+"\"\n")},
		{"an unknown member", "DFT008", "version 2", inInventory(draftTwo+"\"\n", strings.Repeat("0", 128)+"\"\n")},
	})
}

func TestFiles(t *testing.T) {
	const declaration = "0=ocfl_object_1.0"
	run(t, []draftCase{
		{"no declaration", "DFT002", "has no declaration", ocfltest.Remove(declaration)},
		{"any version number", "", "", ocfltest.Move(declaration, "0=ocfl_object_0.12")},
		{"a misnamed declaration", "DFT002", "is named", ocfltest.Move(declaration, "0=ocfl_object")},
		{"a declaration with text", "DFT002", "OCFL 1.x", ocfltest.Put(declaration, "ocfl_object_1.0\n")},
		{
			"one of another version with text", "DFT002", "not empty",
			ocfltest.All(ocfltest.Remove(declaration), ocfltest.Put("0=ocfl_object_0.1", "x")),
		},
		{"two declarations", "DFT002", "second", ocfltest.Put("0=ocfl_object_1.1", "")},

		{"no folders", "DFT006 DFT009 DFT009 DFT009", "no version folders", ocfltest.Remove("v1", "v2")},
		{"a gap", "DFT006", "no version folder v2", renameFolder("v2", "v3")},
		{"zero-padded", "DFT006", "leading zero", renameFolder("v2", "v02")},
		{"v0", "DFT006", "from 1 up", renameFolder("v1", "v0")},
		{"misnamed", "DFT006", `"first"`, renameFolder("v1", "first")},
		{"one too many", "DFT006", "2 versions, but the object has 3", ocfltest.Put("v3/.keep", "")},
		{"empty", "DFT006 DFT009", "has no files", ocfltest.All(ocfltest.Remove("v2"), ocfltest.Put("v2/sub/", ""))},
		{"another folder is not forbidden", "", "", ocfltest.Put("notes/readme.txt", "x")},
		{"no copy of the inventory", "DFT007 DFT009", "", ocfltest.Remove("v1/inventory.jsonld")},

		{"altered", "DFT009", "line endings", ocfltest.Put("v1/a.txt", "one\r\n")},
		{"missing", "DFT009", "affects versions 1 and 2", ocfltest.Remove("v1/a.txt")},
		{"renamed", "DFT009 DFT010", "renamed to v2/c.txt", ocfltest.Move("v2/b.txt", "v2/c.txt")},
		{"a path that climbs out", "DFT009", "not followed", inInventory(`"v2/b.txt"`, `"v2/b.txt", "v2/../../b.txt"`)},
		{"an absolute path", "DFT009", "not followed", inInventory(`"v2/b.txt"`, `"v2/b.txt", "/v2/b.txt"`)},
		{"a path with a dot", "", "", inInventory(`"v2/b.txt"`, `"./v2/b.txt"`)},
		{"a placeholder", "", "", ocfltest.Put("v2/sub/.keep", "")},
		{"a stray", "DFT010", "Finder", ocfltest.Put("v1/.DS_Store", "x")},
	})
}

// editCopy changes the copy in v1, and its digest in the manifest.
func editCopy(edit func(string) string) ocfltest.Edit {
	return func(tree ocfltest.Tree) {
		before := tree["v1/inventory.jsonld"]
		tree["v1/inventory.jsonld"] = edit(before)
		tree.Replace(draftInventory, ocfltest.Digest("sha512", before), ocfltest.Digest("sha512", edit(before)))
	}
}

func inCopy(from, to string) ocfltest.Edit {
	return editCopy(func(text string) string { return strings.ReplaceAll(text, from, to) })
}

func reverseVersions(tree ocfltest.Tree) {
	var inventory map[string]any
	if err := json.Unmarshal([]byte(tree[draftInventory]), &inventory); err != nil {
		panic(err)
	}
	slices.Reverse(inventory["versions"].([]any))
	tree[draftInventory] = ocfltest.JSON(inventory)
}

func TestHistory(t *testing.T) {
	setCopy := func(text string) ocfltest.Edit { return editCopy(func(string) string { return text }) }
	run(t, []draftCase{
		{"a copy that is not JSON", "DFT007", "v1/inventory.jsonld is not a copy", setCopy("garbage")},
		{"a copy that is other JSON", "DFT007", "with a manifest", setCopy("{}")},
		{"a copy that is damaged", "DFT009", "has changed", ocfltest.Put("v1/inventory.jsonld", "garbage")},
		{"a copy from another object", "DFT007", "its id is", inCopy(draftID, "urn:example:other")},
		{
			"a copy of a later state", "DFT007", "it has 2 versions",
			setCopy(ocfltest.EarlyDraft(draftID)[draftInventory]),
		},
		{"a copy with other members", "DFT007", "version 1 has other members", inCopy(draftOne, draftTwo)},
		{"a copy in capitals", "", "", inCopy(draftOne, strings.ToUpper(draftOne))},
		{"a member that is stored later", "DFT008", "later folder v2", ocfltest.All(
			ocfltest.Move("v1/a.txt", "v2/a.txt"), inInventory("v1/a.txt", "v2/a.txt"))},
		{"a member that is stored again", "", "", ocfltest.All(
			ocfltest.Put("v2/a.txt", "one\n"), inInventory(`"v1/a.txt"`, `"v2/a.txt", "v1/a.txt"`))},
		{"versions in reverse", "DFT004", "not in order", reverseVersions},
		{"versions in reverse, with other ids", "DFT008 DFT007", "later folder", ocfltest.All(
			inInventory(`"id": "v`, `"id": "#`), reverseVersions)},
		{"no root inventory", "DFT003", "the copy in v1", ocfltest.Remove(draftInventory)},
		{"no inventory at all", "DFT003", "has no inventory.jsonld", ocfltest.Remove(
			draftInventory, "v2", "v1/inventory.jsonld")},
	})
}

func TestObjectOfOCFL1WithoutInventoriesIsNoDraft(t *testing.T) {
	tree := ocfltest.Object{ID: draftID, Spec: "1.0", Versions: []ocfltest.Change{{"a.txt": "one\n"}}}.Tree()
	tree.Remove("inventory.json", "inventory.json.sha512", "v1/inventory.json", "v1/inventory.json.sha512")
	ruletest.Run(t, tree, []ruletest.Case{
		{
			Name: "empty declaration", Edit: ocfltest.Put("0=ocfl_object_1.0", ""),
			Want: []string{"E007", "E063", "W010"},
		},
	})
}

func TestDirectoryName(t *testing.T) {
	for _, c := range []struct{ name, id, codes string }{
		{"ark-99-X1", "ark:/99/x1", "DFT001"},
		{"ark%3A%2F99%2Fx1", "ark:/99/x1", "DFT001"},
		{"a b", "urn:x:a%20b", "DFT001"},
		{"x2", "ark:/99/x1", "DFT001 DFT012"},
		{"ark-99", "ark:/99/x1", "DFT001 DFT012"},
		{"--", "ark:/99/x1", "DFT001 DFT012"},
		{"example:book-17", draftID, "DFT001 DFT011"},
		{`example\book-17`, draftID, "DFT001 DFT011"},
	} {
		tree := ocfltest.Tree{}
		tree.Add(c.name, ocfltest.EarlyDraft(c.id))
		ruletest.Run(t, tree, []ruletest.Case{{Name: c.name, Path: c.name, Want: strings.Fields(c.codes)}})
	}
}

func TestInARoot(t *testing.T) {
	tree := ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	tree.Add("a/book-17", ocfltest.EarlyDraft(draftID))
	tree.Add("b/book-17", ocfltest.NewObject(draftID, ocfltest.Change{}).Tree())
	ruletest.Run(t, tree, []ruletest.Case{{Name: "an id twice", Want: []string{"DFT001", "E037"}}})
}
