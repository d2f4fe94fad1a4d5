package lint_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

const (
	draftInventory = "book-17/inventory.jsonld"
	draftID        = "urn:example:book-17"
)

var draftOne, draftTwo = ocfltest.Digest("sha512", "one\n"), ocfltest.Digest("sha512", "two\n")

// earlyDraft returns an object of two versions, in the directory book-17.
func earlyDraft(id string) ocfltest.Tree {
	type version struct {
		Type    string            `json:"type"`
		ID      string            `json:"id"`
		Created string            `json:"created"`
		Members []string          `json:"members"`
		User    map[string]string `json:"user,omitempty"`
	}
	inventory := struct {
		Context  string           `json:"@context"`
		Type     string           `json:"type"`
		ID       string           `json:"id"`
		Manifest ocfltest.Digests `json:"manifest"`
		Versions []version        `json:"versions"`
	}{
		"https://ocfl.org/v1.0/", "ocfl:Object", id, ocfltest.Digests{draftOne: {"v1/a.txt"}},
		[]version{{"ocfl:Version", "v1", "2018-05-01T10:00:00Z", []string{draftOne}, nil}},
	}
	first := ocfltest.JSON(inventory)
	inventory.Manifest[draftTwo], inventory.Manifest[ocfltest.Digest("sha512", first)] = []string{"v2/b.txt"}, []string{"v1/inventory.jsonld"}
	user := map[string]string{"name": "Ingest service", "email": "ingest@example.org"}
	inventory.Versions = append(inventory.Versions, version{"ocfl:Version", "v2", "2018-06-01T10:00:00Z", []string{draftOne, draftTwo}, user})
	tree := ocfltest.Tree{}
	tree.Add("book-17", ocfltest.Tree{
		"0=ocfl_object_1.0": "", "inventory.jsonld": ocfltest.JSON(inventory), "logs/.keep": "",
		"v1/a.txt": "one\n", "v1/inventory.jsonld": first, "v2/b.txt": "two\n",
	})
	return tree
}

func inDraft(from, to string) treeEdit { return replacing(draftInventory, from, to) }

func renamingDraftFolder(from, to string) treeEdit {
	return inTurn(moving("book-17/"+from, "book-17/"+to), inDraft(`"`+from+"/", `"`+to+"/"))
}

func TestEarlyDraftInventory(t *testing.T) {
	runEdits(t, earlyDraft(draftID), "book-17", []editCase{
		{"sound", "DFT001", "", inTurn()},
		{"not JSON", "DFT001 DFT003", "", putting(draftInventory, "{")},
		{"an array", "DFT001 DFT003", "", putting(draftInventory, "[]")},
		{"with a byte-order mark it is still used", "DFT001 DFT003 DFT009", "BOM", inTurn(
			inDraft("{\n  \"@", "\uFEFF{\"@"), withoutFiles("book-17/v1/a.txt"))},
		{"a keyword of JSON-LD", "DFT001 DFT003", `"@id"`, inDraft(`"id": "urn`, `"@id": "urn`)},
		{"an id that is no URI", "DFT001 DFT003", "not a URI", inDraft(draftID, "some book")},
		{"another type", "DFT001 DFT003", "ocfl:Object", inDraft("ocfl:Object", "Object")},
		{"a manifest that is null", "DFT001 DFT003", "", inDraft(`"manifest": {`, `"manifest": null, "old": {`)},
		{"versions as an object", "DFT001 DFT003", "", inDraft(`"versions": [`, `"versions": {}, "old": [`)},
		{"a path that is a number", "DFT001 DFT003", "", inDraft(`"v2/b.txt"`, `2`)},
		{"a digest twice", "DFT001 DFT003", "twice", inTurn(
			inDraft(`"manifest": {`, `"manifest": {"`+draftOne+`": ["v2/a.txt"],`), putting("book-17/v2/a.txt", "one\n"))},

		{"a version that is a string", "DFT001 DFT004 DFT006", "version 1 is", inDraft(`"versions": [`, `"versions": ["v0",`)},
		{"versions of another type", "DFT001 DFT004 DFT004", "", inDraft("ocfl:Version", "Version")},
		{"one id twice", "DFT001 DFT004", "so has version 1", inDraft(`"id": "v2"`, `"id": "v1"`)},
		{"ids need not be the folders' names", "DFT001", "", inDraft(`"id": "v2"`, `"id": "second"`)},
		{"only a date", "DFT001 DFT004", "ISO 8601", inDraft("2018-06-01T10:00:00Z", "2018-06-01")},
		{"no members", "DFT001 DFT004 DFT004", `"member"`, inDraft(`"members"`, `"member"`)},
		{"a member that is null", "DFT001 DFT004", "", inDraft(draftTwo+"\"\n", draftTwo+"\", null\n")},
		{"a user that is a string", "DFT001 DFT004", "", inDraft(`"user": {`, `"user": "Ingest service", "old": {`)},
		{"a user with no address", "DFT001 DFT004", "e-mail", inDraft("ingest@example.org", "")},

		{"a short digest, wherever it stands", "DFT001 DFT005", "64 hexadecimal", inDraft(draftOne, draftOne[:64])},
		{"a short key", "DFT001 DFT005", "", inDraft(draftOne+`":`, draftOne[:64]+`":`)},
		{"a short member", "DFT001 DFT005", "", inDraft(draftTwo+"\"\n", "abc\"\n")},
		{"a member in capitals", "DFT001", "", inDraft(draftTwo+"\"\n", strings.ToUpper(draftTwo)+"\"\n")},
		{"an unknown member", "DFT001 DFT008", "version 2", inDraft(draftTwo+"\"\n", strings.Repeat("0", 128)+"\"\n")},
	})
}

func TestEarlyDraftFiles(t *testing.T) {
	const declaration = "book-17/0=ocfl_object_1.0"
	runEdits(t, earlyDraft(draftID), "book-17", []editCase{
		{"no declaration", "DFT001 DFT002", "has no declaration", withoutFiles(declaration)},
		{"any version number", "DFT001", "", moving(declaration, "book-17/0=ocfl_object_0.12")},
		{"a misnamed declaration", "DFT001 DFT002", "is named", moving(declaration, "book-17/0=ocfl_object")},
		{"a declaration with text", "DFT001 DFT002", "OCFL 1.x", putting(declaration, "ocfl_object_1.0\n")},
		{"one of another version with text", "DFT001 DFT002", "not empty", inTurn(withoutFiles(declaration), putting("book-17/0=ocfl_object_0.1", "x"))},
		{"two declarations", "DFT001 DFT002", "second", putting("book-17/0=ocfl_object_1.1", "")},

		{"no folders", "DFT001 DFT006 DFT009 DFT009 DFT009", "no version folders", withoutFiles("book-17/v1", "book-17/v2")},
		{"a gap", "DFT001 DFT006", "no version folder v2", renamingDraftFolder("v2", "v3")},
		{"zero-padded", "DFT001 DFT006", "leading zero", renamingDraftFolder("v2", "v02")},
		{"v0", "DFT001 DFT006", "from 1 up", renamingDraftFolder("v1", "v0")},
		{"misnamed", "DFT001 DFT006", `"first"`, renamingDraftFolder("v1", "first")},
		{"one too many", "DFT001 DFT006", "2 versions, but the object has 3", putting("book-17/v3/.keep", "")},
		{"empty", "DFT001 DFT006 DFT009", "has no files", inTurn(withoutFiles("book-17/v2"), putting("book-17/v2/sub/", ""))},
		{"another folder is not forbidden", "DFT001", "", putting("book-17/notes/readme.txt", "x")},
		{"no copy of the inventory", "DFT001 DFT007 DFT009", "", withoutFiles("book-17/v1/inventory.jsonld")},

		{"altered", "DFT001 DFT009", "line endings", putting("book-17/v1/a.txt", "one\r\n")},
		{"missing", "DFT001 DFT009", "affects versions 1 and 2", withoutFiles("book-17/v1/a.txt")},
		{"renamed", "DFT001 DFT009 DFT010", "renamed to v2/c.txt", moving("book-17/v2/b.txt", "book-17/v2/c.txt")},
		{"a path that climbs out", "DFT001 DFT009", "not followed", inTurn(inDraft(`"v2/b.txt"`, `"v2/b.txt", "v2/../../b.txt"`), putting("b.txt", "two\n"))},
		{"an absolute path", "DFT001 DFT009", "not followed", inDraft(`"v2/b.txt"`, `"v2/b.txt", "/v2/b.txt"`)},
		{"a path with a dot", "DFT001", "", inDraft(`"v2/b.txt"`, `"./v2/b.txt"`)},
		{"a placeholder", "DFT001", "", putting("book-17/v2/sub/.keep", "")},
		{"a stray", "DFT001 DFT010", "Finder", putting("book-17/v1/.DS_Store", "x")},
	})
}

func TestEarlyDraftDirectoryName(t *testing.T) {
	for _, c := range []struct{ name, id, codes string }{
		{"ark-99-X1", "ark:/99/x1", "DFT001"},
		{"ark%3A%2F99%2Fx1", "ark:/99/x1", "DFT001"},
		{"a b", "urn:x:a%20b", "DFT001"},
		{"x2", "ark:/99/x1", "DFT001 DFT012"},
		{"ark-99", "ark:/99/x1", "DFT001 DFT012"},
		{"--", "ark:/99/x1", "DFT001 DFT012"},
	} {
		runEdits(t, earlyDraft(c.id), c.name, []editCase{{c.name, c.codes, "", moving("book-17", c.name)}})
	}
}

func TestEarlyDraftDirectoryWithAReservedCharacter(t *testing.T) {
	if filepath.Separator != '/' {
		t.Skip("this system cannot have such a name")
	}
	for _, name := range []string{"example:book-17", `example\book-17`} {
		runEdits(t, earlyDraft(draftID), name, []editCase{{name, "DFT001 DFT011", "", moving("book-17", name)}})
	}
}

func TestEarlyDraftAsTheWorkingDirectory(t *testing.T) {
	t.Chdir(filepath.Join(earlyDraft("urn:example:other").TempDir(t), "book-17"))
	run(t, lint.Options{}).expect(t, "DFT001 DFT012")
}

func TestEarlyDraftInARoot(t *testing.T) {
	tree := earlyDraft(shelfObject.ID)
	tree.Move("book-17", "a/shelf-1")
	tree.Add("b/shelf-1", shelfObject.Tree())
	tree["0=ocfl_1.1"] = "ocfl_1.1\n"
	run(t, paths(tree.TempDir(t))).expect(t, "DFT001 E037")
}
