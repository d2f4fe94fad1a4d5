package spec_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestPlacesInRootsOfGocfl(t *testing.T) {
	const cleanPath, pairtree = "NNNN-direct-clean-path-layout", "NNNN-pairtree-storage-layout"
	use := func(declared, name, parameters, place string) ocfltest.Edit {
		return func(tree ocfltest.Tree) {
			tree["ocfl_layout.json"] = `{"extension": "` + declared + `", "description": "By gocfl"}`
			tree["extensions/"+name+"/config.json"] = `{"extensionName": "` + name + `"` + parameters + `}`
			tree.Add(place, ocfltest.NewObject("ark:/1", ocfltest.Change{"a.txt": "a"}).Tree())
		}
	}
	const directPath, flat = "NNNN-direct-path-layout", "0002-flat-direct-storage-layout"
	const ignoreNames = "ignore: [{code: E071, reason: gocfl}, {code: W016, reason: gocfl}]"
	ruletest.Run(t, ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}, []ruletest.Case{
		{
			Name: "clean path", Edit: use(directPath, cleanPath, `, "fallbackTupleSize": 0`, "ark_/1"),
			Want: []string{"E071 ...still checked, by gocfl's layout " + cleanPath, "W016"},
		},
		{
			Name: "misplaced", Edit: use(directPath, cleanPath, "", "ark/1"), Config: ignoreNames,
			Want: []string{"E083 ...it belongs at ark_/1/"},
		},
		{
			Name: "a broken config is not passed over", Config: ignoreNames,
			Edit: use(directPath, cleanPath, `, "maxPathnameLen": "9"`, "x"), Want: []string{"EXT003"},
		},
		{Name: "direct path", Edit: use(flat, directPath, "", "ark:/1"), Want: []string{"W016"}},
		{
			Name: "pairtree", Edit: use(flat, pairtree, "", "ar/k+/=1"),
			Want: []string{"E071 ...is not the layout of this root", "W016"},
		},
		{
			Name: "pairtree under its own name", Edit: use(pairtree, pairtree, `, "shortyLength": 3`, "ar/k+/=1"),
			Config: ignoreNames, Want: []string{"E083 ...it belongs at ark/+=1/"},
		},
	})
}

func TestCRC32AsOCFLJSWritesIt(t *testing.T) {
	withCRC := func(value string) ocfltest.Edit {
		return func(tree ocfltest.Tree) {
			block := `{"fixity": {"crc32": {"` + value + `": ["v1/content/a.txt"]}},`
			for _, name := range []string{"inventory.json", "v1/inventory.json"} {
				tree.Edit(name, func(text string) string { return strings.Replace(text, "{", block, 1) })
			}
		}
	}
	ruletest.Run(t, ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "abc"}).Tree(), []ruletest.Case{
		{Name: "right", Edit: withCRC("352441c2")},
		{Name: "wrong", Edit: withCRC("352441c3"), Want: []string{"E093 ...352441c2"}},
	})
}
