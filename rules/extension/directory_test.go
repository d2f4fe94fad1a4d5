package extension_test

import (
	"path"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

var shelfObject = ocfltest.NewObject("urn:example:shelf-1", ocfltest.Change{"a.txt": "alpha\n"})

func TestExtensionDirectories(t *testing.T) {
	const layout, flat, initial = "extensions/" + ocfltest.Layout, "extensions/0002-flat-direct-storage-layout",
		"extensions/initial"
	object := ocfltest.ObjectPath(shelfObject.ID)
	ruletest.Run(t, ocfltest.Root(shelfObject), []ruletest.Case{
		{Name: "no config means the defaults", Edit: ocfltest.Remove("extensions")},
		{Name: "an unknown key is allowed", Edit: ruletest.ExtensionConfig(layout, `, "comment": "ours"`)},
		{
			Name: "cut short", Want: []string{"EXT001 ...ends in the middle"},
			Edit: ocfltest.Put(layout+"/config.json", `{"tupleSize": 2`),
		},
		{
			Name: "a directory", Want: []string{"EXT001 ...is a directory"},
			Edit: ocfltest.Move(layout+"/config.json", layout+"/config.json/old"),
		},
		{Name: "an array", Want: []string{"EXT001 ...holds an array"}, Edit: ocfltest.Put(layout+"/config.json", `[]`)},
		{
			Name: "a repeated key", Want: []string{"EXT001 ...twice"},
			Edit: ruletest.ExtensionConfig(layout, `, "tupleSize": 3, "tupleSize": 2`),
		},
		{
			Name: "with a byte-order mark it is still used", Want: []string{"E083", "EXT001 ...byte-order mark"},
			Edit: ocfltest.All(ruletest.ExtensionConfig(layout, `, "tupleSize": 2`),
				ocfltest.Replace(layout+"/config.json", "{", "\uFEFF{")),
		},
		{
			Name: "a local extension's config", Want: []string{"EXT001 ...is empty", "W016"},
			Edit: ocfltest.Put("extensions/shelves/config.json", ""),
		},
		{Name: "no name", Want: []string{"EXT002 ...lacks the key"}, Edit: ocfltest.Put(layout+"/config.json", `{}`)},
		{
			Name: "a misspelt key", Want: []string{`EXT002 ..."extensionname"`},
			Edit: ocfltest.Replace(layout+"/config.json", "extensionName", "extensionname"),
		},
		{
			Name: "a name that is null", Want: []string{"EXT002 ...is null"},
			Edit: ocfltest.Put(layout+"/config.json", `{"extensionName": null}`),
		},
		{
			Name: "a bad parameter misplaces nothing", Want: []string{"EXT003 ...without quotes"},
			Edit: ruletest.ExtensionConfig(layout, `, "tupleSize": "2"`),
		},
		{
			Name: "objects are checked without a layout", Want: []string{"E092", "EXT003"},
			Edit: ocfltest.All(ruletest.ExtensionConfig(layout, `, "tupleSize": 0`),
				ocfltest.Put(object+"/v1/content/a.txt", "x")),
		},
		{
			Name: "a layout that is not in force", Want: []string{"EXT003 ...delimiter"},
			Edit: ruletest.ExtensionConfig("extensions/0006-flat-omit-prefix-storage-layout", ""),
		},
		{
			Name: "a layout that needs a config", Want: []string{"EXT003 ...has no config.json"},
			Edit: ocfltest.Replace("ocfl_layout.json", ocfltest.Layout, "0006-flat-omit-prefix-storage-layout"),
		},
		{
			Name: "a layout in an object", Want: []string{"EXT004 ...in an object"},
			Edit: ruletest.ExtensionConfig(object+"/"+layout, `, "tupleSize": 99`),
		},
		{
			Name: "a mutable head in a root", Want: []string{"EXT004 ...in a storage root"},
			Edit: ocfltest.Put("extensions/0005-mutable-head/revisions/r1", "r1"),
		},
		{
			Name: "digest algorithms may be in both",
			Edit: ocfltest.All(ruletest.ExtensionConfig("extensions/0001-digest-algorithms", ""),
				ruletest.ExtensionConfig(object+"/extensions/0009-digest-algorithms", "")),
		},
		{Name: "initial", Edit: ruletest.ExtensionConfig(initial, `, "extension": "`+ocfltest.Layout+`"`)},
		{
			Name: "initial, misspelt", Want: []string{"EXT005 ...did you mean"},
			Edit: ruletest.ExtensionConfig(initial, `, "extension": "0004-hashed-n-tuple-layout"`),
		},
		{
			Name: "initial in an object looks only there", Want: []string{"EXT005"},
			Edit: ocfltest.All(ruletest.ExtensionConfig(flat, ""),
				ruletest.ExtensionConfig(object+"/"+initial, `, "extension": "`+path.Base(flat)+`"`)),
		},
		{
			Name: "initial names nothing", Want: []string{`EXT003 ..."extension"`},
			Edit: ruletest.ExtensionConfig(initial, ""),
		},
		{
			Name: "initial names a number", Want: []string{"EXT003 ...not a string"},
			Edit: ruletest.ExtensionConfig(initial, `, "extension": 4`),
		},
		{
			Name: "initial names itself", Want: []string{"EXT003 ...itself"},
			Edit: ruletest.ExtensionConfig(initial, `, "extension": "initial"`),
		},
		{
			Name: "initial has no config", Want: []string{"EXT003 ...has no config.json"},
			Edit: ocfltest.Put(initial+"/notes.txt", "x"),
		},
		{
			Name: "initial in its early form", Want: []string{"EXT002 ...directory of its own"},
			Edit: ocfltest.Put(initial+"/config.json", `{"extensionName": "shelves"}`),
		},
	})
}

func TestLoneExtensionDirectories(t *testing.T) {
	ruletest.Run(t, ocfltest.Tree{}, []ruletest.Case{
		{
			Name: "initial looks at the directories beside it", Want: []string{"EXT005"},
			Edit: ruletest.ExtensionConfig("initial", `, "extension": "shelves"`),
		},
		{
			Name: "a layout", Want: []string{"EXT003 ...tupleSize"},
			Edit: ruletest.ExtensionConfig(ocfltest.Layout, `, "tupleSize": 33`),
		},
	})
	ruletest.Run(t, ocfltest.Tree{}, []ruletest.Case{
		{
			Name: "on its own, initial is not compared", Path: "initial",
			Edit: ruletest.ExtensionConfig("initial", `, "extension": "shelves"`),
		},
	})
}

func TestAnObjectIsNotPassedUnderABrokenLayout(t *testing.T) {
	ruletest.Run(t, ocfltest.Root(shelfObject), []ruletest.Case{
		{
			Name: "bad parameter", Path: ocfltest.ObjectPath(shelfObject.ID), Want: []string{"EXT003"},
			Edit: ruletest.ExtensionConfig("extensions/"+ocfltest.Layout, `, "tupleSize": 33`),
		},
	})
}

func TestAnIDThatTheLayoutCannotMap(t *testing.T) {
	const layout = "0010-differential-n-tuple-omit-prefix-storage-layout"
	tree := ocfltest.Root().With(ocfltest.Remove("extensions"),
		ocfltest.Replace("ocfl_layout.json", ocfltest.Layout, layout))
	tree.Add("sh/elf/-1", shelfObject.Tree())
	ruletest.Run(t, tree, []ruletest.Case{
		{Name: "it fits", Edit: ruletest.ExtensionConfig("extensions/"+layout, `, "tupleSegmentSizes": [2, 3, 2]`)},
		{Name: "it is too short", Want: []string{"E083 ...add up to 11"}},
	})
}
