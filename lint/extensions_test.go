package lint_test

import (
	"errors"
	"path"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// withConfig writes the config of the extension in dir, with more members after its name.
func withConfig(dir, more string) treeEdit {
	return putting(dir+"/config.json", `{"extensionName": "`+path.Base(dir)+`"`+more+"}\n")
}

var shelfObject = ocfltest.NewObject("urn:example:shelf-1", ocfltest.Change{"a.txt": "alpha\n"})

// rootLaidOut returns a root of that layout, with no config, that holds shelfObject at a path.
func rootLaidOut(layout, at string) ocfltest.Tree {
	tree := ocfltest.Root()
	tree.Remove("extensions")
	tree.Replace("ocfl_layout.json", ocfltest.Layout, layout)
	tree.Add(at, shelfObject.Tree())
	return tree
}

func TestExtensionDirectories(t *testing.T) {
	const layout, flat, initial = "extensions/" + ocfltest.Layout, "extensions/0002-flat-direct-storage-layout", "extensions/initial"
	object := ocfltest.ObjectPath(shelfObject.ID)
	runEdits(t, ocfltest.Root(shelfObject), "", []editCase{
		{"no config means the defaults", "", "", withoutFiles("extensions")},
		{"an unknown key is let be", "", "", withConfig(layout, `, "comment": "ours"`)},
		{"cut short", "EXT001", "ends in the middle", putting(layout+"/config.json", `{"tupleSize": 2`)},
		{"a directory", "EXT001", "is a directory", moving(layout+"/config.json", layout+"/config.json/old")},
		{"an array", "EXT001", "holds an array", putting(layout+"/config.json", `[]`)},
		{"a repeated key", "EXT001", "twice", withConfig(layout, `, "tupleSize": 3, "tupleSize": 2`)},
		{"with a byte-order mark it is still used", "E083 EXT001", "byte-order mark", inTurn(
			withConfig(layout, `, "tupleSize": 2`), replacing(layout+"/config.json", "{", "\uFEFF{"))},
		{"a local extension's config", "EXT001 W016", "is empty", putting("extensions/shelves/config.json", "")},
		{"no name", "EXT002", "lacks the key", putting(layout+"/config.json", `{}`)},
		{"a misspelt key", "EXT002", `"extensionname"`, replacing(layout+"/config.json", "extensionName", "extensionname")},
		{"a name that is null", "EXT002", "is null", putting(layout+"/config.json", `{"extensionName": null}`)},
		{"a bad parameter misplaces nothing", "EXT003", "without quotes", withConfig(layout, `, "tupleSize": "2"`)},
		{"objects are checked without a layout", "E092 EXT003", "", inTurn(withConfig(layout, `, "tupleSize": 0`), putting(object+"/v1/content/a.txt", "x"))},
		{"a layout that is not in force", "EXT003", "delimiter", withConfig("extensions/0006-flat-omit-prefix-storage-layout", "")},
		{"a layout that needs a config", "EXT003", "has no config.json", replacing("ocfl_layout.json", ocfltest.Layout, "0006-flat-omit-prefix-storage-layout")},
		{"a layout in an object", "EXT004", "in an object", withConfig(object+"/"+layout, `, "tupleSize": 99`)},
		{"a mutable head in a root", "EXT004", "in a storage root", putting("extensions/0005-mutable-head/revisions/r1", "r1")},
		{"digest algorithms may be in both", "", "", inTurn(
			withConfig("extensions/0001-digest-algorithms", ""), withConfig(object+"/extensions/0009-digest-algorithms", ""))},
		{"initial", "", "", withConfig(initial, `, "extension": "`+ocfltest.Layout+`"`)},
		{"initial, misspelt", "EXT005", "did you mean", withConfig(initial, `, "extension": "0004-hashed-n-tuple-layout"`)},
		{"initial in an object looks only there", "EXT005", "", inTurn(
			withConfig(flat, ""), withConfig(object+"/"+initial, `, "extension": "`+path.Base(flat)+`"`))},
		{"initial names nothing", "EXT003", `"extension"`, withConfig(initial, "")},
		{"initial names a number", "EXT003", "not a string", withConfig(initial, `, "extension": 4`)},
		{"initial names itself", "EXT003", "itself", withConfig(initial, `, "extension": "initial"`)},
		{"initial has no config", "EXT003", "has no config.json", putting(initial+"/notes.txt", "x")},
		{"initial in its early form", "EXT002", "directory of its own", putting(initial+"/config.json", `{"extensionName": "shelves"}`)},
	})
}

func TestLoneExtensionDirectories(t *testing.T) {
	runEdits(t, ocfltest.Tree{}, "", []editCase{
		{"initial goes by its siblings", "EXT005", "", withConfig("initial", `, "extension": "shelves"`)},
		{"a layout", "EXT003", "tupleSize", withConfig(ocfltest.Layout, `, "tupleSize": 33`)},
	})
	runEdits(t, ocfltest.Tree{}, "initial", []editCase{
		{"on its own it has none to go by", "", "", withConfig("initial", `, "extension": "shelves"`)},
	})
}

func TestOnlyTheLayoutInForceStopsThePlaces(t *testing.T) {
	for layout, codes := range map[string]string{ocfltest.Layout: "RUN005", "0002-flat-direct-storage-layout": ""} {
		tree := ocfltest.Root(shelfObject)
		tree["extensions/"+layout+"/config.json"] = "{"
		run(t, lint.Options{Paths: []string{tree.TempDir(t)}, Select: []string{"E"}}).expect(t, codes)
	}
}

func TestAnObjectIsNotPassedUnderABrokenLayout(t *testing.T) {
	runEdits(t, ocfltest.Root(shelfObject), ocfltest.ObjectPath(shelfObject.ID), []editCase{
		{"bad parameter", "EXT003", "", withConfig("extensions/"+ocfltest.Layout, `, "tupleSize": 33`)},
	})
}

func TestAnIDThatTheLayoutCannotMap(t *testing.T) {
	const layout = "0010-differential-n-tuple-omit-prefix-storage-layout"
	runEdits(t, rootLaidOut(layout, "sh/elf/-1"), "", []editCase{
		{"it fits", "", "", withConfig("extensions/"+layout, `, "tupleSegmentSizes": [2, 3, 2]`)},
		{"it is too short", "E083", "add up to 11", inTurn()},
	})
}

func TestUnreadableExtensionsAreNotTakenForDamaged(t *testing.T) {
	flat := rootLaidOut("0006-flat-omit-prefix-storage-layout", "shelf-1")
	withConfig("extensions/0006-flat-omit-prefix-storage-layout", `, "delimiter": ":"`)(flat)
	for _, tree := range []ocfltest.Tree{flat, withMutableHead(ocfltest.Object{}), withSchemaRegistry("md5", "sha512"), earlyDraft(draftID)} {
		options := lint.Options{Paths: []string{tree.TempDir(t)}, Ignore: []string{"DFT001"}, Jobs: 1}
		var sound storetest.Spy
		run(t, options.WithStorage(sound.Wrap)).expect(t, "")
		for _, call := range sound.Calls() {
			failing := storetest.Spy{Before: storetest.FailAt(call.N, errors.New("input/output error"))}
			got, _ := tryRun(t, options.WithStorage(failing.Wrap)) // the first calls keep the run from starting
			for _, f := range got.findings {
				if !f.Unchecked() {
					t.Errorf("failing %v gave:\n%s", call, got)
				}
			}
		}
	}
}

const shelfMarksDefinition = `# OCFL Community Extension NNNN: Shelf Marks

* **Extension Name:** NNNN-shelf-marks
* **Authors:** The storage team
* **Minimum OCFL Version:** 1.0
* **OCFL Community Extensions Version:** 1.0
* **Related to:** n/a

## Parameters

* **Name:** width
  * **Description:** How many digits a shelf mark has
  * **Type:** number
  * **Default:** 4
`

func TestDefinitions(t *testing.T) {
	const file = "NNNN-shelf-marks.md"
	runEdits(t, ocfltest.Tree{file: shelfMarksDefinition}, file, []editCase{
		{"from Windows", "", "", inTurn(replacing(file, "\n", "\r\n"), replacing(file, "# OCFL", "\uFEFF# OCFL"))},
		{"both of the older fields", "", "", replacing(file, "Related to:** n/a", "Obsoletes:** n/a\n* **Obsoleted by:** n/a")},
		{"one of the older fields", "EXT006", `"Obsoleted by"`, replacing(file, "Related to", "Obsoletes")},
		{"no relation", "EXT006", `"Related to"`, replacing(file, "* **Related to:** n/a\n", "")},
		{"a misspelt field", "EXT006", `"Author"`, replacing(file, "Authors", "Author")},
		{"an empty field", "EXT006", "is empty", replacing(file, " The storage team", "")},
		{"no name, so the file's number counts", "EXT006 EXT006", "", inTurn(replacing(file, "Extension Name", "Title"), replacing(file, "Related to", "See"))},
		{"no header", "EXT006", "no header", putting(file, "# Notes\n")},
		{"a short number", "EXT007", "four digits", replacing(file, "NNNN-", "12-")},
		{"no hyphen after the number", "EXT007", "four digits", replacing(file, "NNNN-", "0013")},
		{"underscores", "EXT007", "single hyphens", replacing(file, "shelf-marks", "shelf_marks")},
		{"a name of 251", "EXT007", "251 characters", replacing(file, "shelf-marks", strings.Repeat("x", 246))},
		{"a name of 250", "EXT007", "the file is named", replacing(file, "shelf-marks", strings.Repeat("x", 245))},
		{"a type in capitals and backticks", "", "", replacing(file, "number", "`Number`.")},
		{"a type of a programming language", "EXT008", `write "number"`, replacing(file, "number", "integer")},
		{"a misspelt type", "EXT008", `did you mean "number"`, replacing(file, "number", "numbre")},
		{"no type", "EXT008", "has no Type", replacing(file, "  * **Type:** number\n", "")},
		{"no description", "EXT008", `"Descriptions"`, replacing(file, "Description", "Descriptions")},
		{"past the limit", "RUN002", "128 KiB", putting(file, shelfMarksDefinition+strings.Repeat("prose\n", 30000))},
	})
}

func TestLocalDefinitions(t *testing.T) {
	const file = "3d-shelves.md"
	runEdits(t, ocfltest.Tree{file: "- Extension Name: 3d-shelves\n- Authors: The storage team\n- Minimum OCFL Version: 1.1\n"}, file, []editCase{
		{"three fields are enough", "", "", inTurn()},
		{"two are not", "EXT006", "Minimum OCFL Version", replacing(file, "Minimum OCFL Version", "Status")},
	})
}
