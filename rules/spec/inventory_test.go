package spec_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

var first, kept = ocfltest.Digest("sha512", "first\n"), ocfltest.Digest("sha512", "kept\n")

// withKey adds a key to all the inventories.
func withKey(text string) ocfltest.Edit { return replace(`"head"`, text+`, "head"`) }

// retype gives a key another value, and leaves the old value under an unknown key, which gives E102.
func retype(key, value string) ocfltest.Edit {
	return replace(`"`+key+`": `, `"`+key+`": `+value+`, "old": `)
}

func inAll(edit func(*ocfltest.Inventory)) ocfltest.Edit {
	return func(tree ocfltest.Tree) { tree.EditInventories("", edit) }
}

func inFirstVersion(edit func(*ocfltest.Version)) ocfltest.Edit {
	return inAll(func(inv *ocfltest.Inventory) { edit(inv.Versions["v1"]) })
}

func TestInventoryKeys(t *testing.T) {
	run(t, twoVersions.Tree(), []row{
		{"sound", nil, ""},
		{"an unknown key", withKey(`"Fixity": {}`), `E102 ...did you mean "fixity"`},
		{"a key twice", withKey(`"id": "x"`), "E033 ...twice"},
		{"a byte-order mark", replace("{\n  \"id\"", "\uFEFF{\"id\""), "E033 ...byte-order mark"},
		{"no type", inAll(func(inv *ocfltest.Inventory) { inv.Type = "" }), `E036 ..."type"`},
		{"no manifest", inAll(func(inv *ocfltest.Inventory) { inv.Manifest = nil }), `E041 ..."manifest"`},
		{"a manifest of the wrong type", retype("manifest", "[]"), "E106 | E102"},
		{"versions of the wrong type", retype("versions", "[]"), "E045 | E102"},
		{"an id that is a number", replace(`"urn:example:1"`, "1"), "E037"},
		{"an id that is no URI", replace("urn:example:1", "urn:a b"), "W005 ...percent-encoded"},
		{"the type of 1.0", replace("/1.1/", "/1.0/"), "E038 ...names OCFL 1.0"},
		{"an unknown algorithm", replace(`"sha512"`, `"SHA-512"`), `E025 ...did you mean "sha512"`},
		{"an earlier head", replace(`"head": "v2"`, `"head": "v1"`), "E040 ...latest version"},
		{"contentDirectory with a slash", withKey(`"contentDirectory": "a/b"`), "E017"},
		{"contentDirectory with dots", withKey(`"contentDirectory": ".."`), "E018"},
		{"contentDirectory is empty", withKey(`"contentDirectory": ""`), "E108"},
	})
	inSHA256 := twoVersions
	inSHA256.Algorithm = "sha256"
	run(t, inSHA256.Tree(), []row{{"sha256", nil, "W004"}})
}

func TestVersionBlocks(t *testing.T) {
	run(t, twoVersions.Tree(), []row{
		{"no date", inFirstVersion(func(v *ocfltest.Version) { v.Created = "" }), `E048 ..."created"`},
		{"no zone", inFirstVersion(func(v *ocfltest.Version) { v.Created = "2024-05-17T09:30:00" }), "E049 ...zone"},
		{
			"no such day", inFirstVersion(func(v *ocfltest.Version) { v.Created = "2024-02-30T09:30:00Z" }),
			"E049 ...such",
		},
		{"a leap second", inFirstVersion(func(v *ocfltest.Version) { v.Created = "2016-12-31t23:59:60z" }), ""},
		{"no message", inFirstVersion(func(v *ocfltest.Version) { v.Message = "" }), "W007"},
		{"a message of null", retype("message", "null"), "E094 | E094 | E102 | E102"},
		{"no name", inFirstVersion(func(v *ocfltest.Version) { v.User.Name = "" }), "E054"},
		{"no address", inFirstVersion(func(v *ocfltest.Version) { v.User.Address = "" }), "W008"},
		{"a bare address", inFirstVersion(func(v *ocfltest.Version) { v.User.Address = "a@b.org" }), "W009 ...mailto:"},
	})
}

func TestStates(t *testing.T) {
	addPaths := func(digest string, paths ...string) ocfltest.Edit {
		return inFirstVersion(func(v *ocfltest.Version) { v.State[digest] = append([]string{}, paths...) })
	}
	run(t, twoVersions.Tree(), []row{
		{"an unknown digest", addPaths("00", "x"), "E050"},
		{"a digest in another case", addPaths(strings.ToUpper(kept), "x"), "E050 ...another letter case"},
		{"no path", addPaths(first), "E051"},
		{"an empty element", addPaths(first, "a//b"), "E052"},
		{"a leading slash", addPaths(first, "/a"), "E053"},
		{"a path twice", addPaths(first, "sub/b.txt"), "E095 ...more than once"},
		{"a path twice, once with escapes", replace(`"a.txt"`, `"sub\/\u0062.txt"`), "E095 ...more than once"},
		{"a file and a directory", addPaths(first, "sub"), "E095 ...also a file"},
		{"unused content", inFirstVersion(func(v *ocfltest.Version) { delete(v.State, first) }), "E107"},
	})
}

func TestManifestAndFixity(t *testing.T) {
	const path = "v1/content/a.txt"
	fixity := func(block string) ocfltest.Edit { return withKey(`"fixity": ` + block) }
	md5 := ocfltest.Digest("md5", "first\n")
	entry := func(value string) string { return `"` + value + `": ["` + path + `"]` }
	run(t, twoVersions.Tree(), []row{
		{"capitals", replace(first, strings.ToUpper(first)), ""},
		{"a content path with escapes", replace(path, `v1\/content\/\u0061.txt`), ""},
		{"a short digest", replace(first, first[:100]), "E031"},
		{"a digest twice", replace(`"manifest": {`, `"manifest": {`+entry(strings.ToUpper(first))+","), "E096 | E101"},
		{"a dot", replace(path, "./"+path), "E099"},
		{"a leading slash", replace(path, "/"+path), "E100"},
		{"backslashes", replace(path, `v1\\content\\a.txt`), "E035"},
		{"sound fixity", fixity(`{"md5": {` + entry(md5) + `}, "size": {` + entry("6") + `}}`), ""},
		{"wrong fixity", fixity(`{"size": {` + entry("7") + `}}`), "E093 inventory.json:...this value is wrong"},
		{"fixity of null", fixity("null"), "E111"},
		{"an algorithm with an array", fixity(`{"md5": []}`), "E057"},
		{"a value twice", fixity(`{"md5": {` + entry(md5) + `, "` + md5 + `": []}}`), "E097 | E057"},
		{"sha1 in base64", fixity(`{"sha1": {` + entry("a+b=") + `}}`), "E029"},
		{"sha256 in base64", fixity(`{"sha256": {` + entry("a+b=") + `}}`), "E030"},
		{"blake2b in base64", fixity(`{"blake2b-512": {` + entry("a+b=") + `}}`), "E032"},
	})
}

func TestEarlierInventories(t *testing.T) {
	inV1 := func(edit func(*ocfltest.Inventory)) ocfltest.Edit {
		return func(tree ocfltest.Tree) { tree.EditInventory("v1/inventory.json", edit) }
	}
	inV1Text := func(from, to string) ocfltest.Edit { return ocfltest.Replace("v1/inventory.json", from, to) }
	run(t, twoVersions.Tree(), []row{
		{"written in another way", inV1Text("\n", ""), ""},
		{"from before an upgrade", inV1Text("/1.1/", "/1.0/"), ""},
		{"another id", inV1Text("urn:example:1", "urn:example:2"), "E110"},
		{"another logical path", inV1Text(`"a.txt"`, `"z.txt"`), "E066"},
		{"another message", inV1(func(inv *ocfltest.Inventory) { inv.Versions["v1"].Message = "x" }), "W011"},
		{"another digest", inV1Text(first, strings.Repeat("0", 128)), "E066 | E092 v1/inventory.json:"},
		{"another content directory", inV1Text(`"head"`, `"contentDirectory": "x", "head"`), "E019 | E020 | E016"},
		{"a file left out", inV1(func(inv *ocfltest.Inventory) {
			delete(inv.Manifest, first)
			delete(inv.Versions["v1"].State, first)
		}), "E023 v1/inventory.json:...omits | E066"},
	})
}
