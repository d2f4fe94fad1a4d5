package spec_test

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

var put, remove, move = ocfltest.Put, ocfltest.Remove, ocfltest.Move

func TestObjectRoot(t *testing.T) {
	const declaration = "0=ocfl_object_1.1"
	run(t, twoVersions.Tree(), []row{
		{"no declaration", remove(declaration), "E003"},
		{"two declarations", put("0=ocfl_object_1.0", "ocfl_object_1.0\n"), "E003 ...second"},
		{"no equals sign", move(declaration, "0_ocfl_object_1.1"), "E003 | E004"},
		{"another tag", move(declaration, "1=ocfl_object_1.1"), "E003 | E005"},
		{"an unknown version", move(declaration, "0=ocfl_object_2.0"), "E003 | E006"},
		{"CRLF in the declaration", put(declaration, "ocfl_object_1.1\r\n"), "E007 ...line endings"},
		{"a stray", put("Thumbs.db", ""), "E001 ...Windows"},
		{"misspelt logs", put("log/a", ""), `E001 ...did you mean "logs"`},
		{"empty logs", put("logs/", ""), ""},
		{"no inventory", remove("inventory.json"), "E063 ...restore it from there"},
		{"no sidecar", remove("inventory.json.sha512"), "E058 ...restore the sidecar"},
		{"a sidecar in sha256", func(tree ocfltest.Tree) {
			tree.Remove("inventory.json.sha512")
			tree.PutWithSidecar("inventory.json", "sha256", tree["inventory.json"])
		}, "E059"},
		{"a root inventory written again", ocfltest.Replace("inventory.json", "\n", ""), "E064 ...written again"},
		{"a file in extensions", put("extensions/a", ""), "E067"},
		{"an unregistered extension", put("extensions/mine/a", ""), "W013"},
		{"a symbolic link", put("logs/a", ruletest.Symlink), "E090"},
		{"a pipe", put("logs/a", ruletest.Pipe), "E089"},
	})
}

func TestVersionDirectories(t *testing.T) {
	rename := func(from, to string) ocfltest.Edit {
		return ocfltest.All(replace(`"`+from, `"`+to), move(from, to))
	}
	run(t, twoVersions.Tree(), []row{
		{"a gap", rename("v2", "v3"), "E010"},
		{"mixed padding", rename("v2", "v02"), "E012 | E013"},
		{"padding", ocfltest.All(rename("v1", "v01"), rename("v2", "v02")), "W001"},
		{"a directory too many", put("v3/content/a", ""), "E046 ...update may have stopped | W010"},
		{"a lost version", remove("v2"), "E046 | E092"},
		{"no inventory", remove("v1/inventory.json", "v1/inventory.json.sha512"), "W010"},
		{"a file beside the inventory", put("v1/notes.txt", ""), "E015"},
		{"another directory", put("v1/other/a", ""), "W002"},
	})
}

func TestContent(t *testing.T) {
	const a = "v1/content/a.txt"
	run(t, twoVersions.Tree(), []row{
		{"changed", put(a, "First\n"), `E092 ...has changed...affects "a.txt" in v1`},
		{"line endings", put(a, "first\r\n"), "E092 ...line endings"},
		{"missing", remove(a), "E092 ...is missing"},
		{"a directory in its place", ocfltest.All(remove(a), put(a+"/", "")), "E092 ...is a directory | E024"},
		{"renamed", move(a, "v1/content/z.txt"), "E092 ...renamed to v1/content/z.txt | E023"},
		{"renamed in case", move(a, "v1/content/A.txt"), "E092 ...letter case | E023"},
		{"unreadable", put(a, ruletest.Unreadable), "RUN001"},
		{"unlisted", put("v2/content/z", ""), "E023"},
		{"an empty directory", put("v1/content/z/", ""), "E024"},
		{"an empty content directory", ocfltest.All(remove("v2/content"), put("v2/content/", "")), "E092 | W003"},
	})
}

func TestStorageRoot(t *testing.T) {
	const declaration = "0=ocfl_1.1"
	object := ocfltest.ObjectPath(twoVersions.ID)
	run(t, ocfltest.Root(twoVersions), []row{
		{"sound", nil, ""},
		{"documentation", put("README.md", "x"), ""},
		{"no declaration", remove(declaration), "E069"},
		{"two declarations", put("0=ocfl_1.0", "ocfl_1.0\n"), "E076"},
		{"no equals sign", move(declaration, "0_ocfl_1.1"), "E069 | E077"},
		{"another tag", move(declaration, "1=ocfl_1.1"), "E069 | E078"},
		{"an unknown version", move(declaration, "0=ocfl_2.0"), "E069 | E079"},
		{"an empty declaration", put(declaration, ""), "E080"},
		{"an older root", ocfltest.All(remove(declaration), put("0=ocfl_1.0", "ocfl_1.0\n")), "E081"},
		{"a malformed layout file", put("ocfl_layout.json", "{"), "E070"},
		{"an unknown layout", ocfltest.Replace("ocfl_layout.json", `"0004-`, `"004-`), "E071 ...did you mean"},
		{"a misplaced object", move(object, "elsewhere"), "E083 ...belongs at " + object},
		{"a second copy", func(tree ocfltest.Tree) { tree.Add("copy", tree.Sub(object)) }, "E083 | E037"},
		{"a file in a branch", put(object[:3]+"/a", ""), "E084"},
		{"a branch without an object", put("zzz/a", ""), "E084 | E085"},
		{"an empty branch", put("zzz/", ""), "E073"},
		{"a file in extensions", put("extensions/a", ""), "E112"},
	})
}
