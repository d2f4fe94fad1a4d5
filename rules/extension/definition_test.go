package extension_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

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
	ruletest.Run(t, ocfltest.Tree{file: shelfMarksDefinition}, []ruletest.Case{
		{
			Name: "from Windows", Path: file,
			Edit: ocfltest.All(ocfltest.Replace(file, "\n", "\r\n"), ocfltest.Replace(file, "# OCFL", "\uFEFF# OCFL")),
		},
		{
			Name: "both of the older fields", Path: file,
			Edit: ocfltest.Replace(file, "Related to:** n/a", "Obsoletes:** n/a\n* **Obsoleted by:** n/a"),
		},
		{
			Name: "one of the older fields", Path: file, Want: []string{`EXT006 ..."Obsoleted by"`},
			Edit: ocfltest.Replace(file, "Related to", "Obsoletes"),
		},
		{
			Name: "no relation", Path: file, Want: []string{`EXT006 ..."Related to"`},
			Edit: ocfltest.Replace(file, "* **Related to:** n/a\n", ""),
		},
		{
			Name: "a misspelt field", Path: file, Want: []string{`EXT006 ..."Author"`},
			Edit: ocfltest.Replace(file, "Authors", "Author"),
		},
		{
			Name: "an empty field", Path: file, Want: []string{"EXT006 ...is empty"},
			Edit: ocfltest.Replace(file, " The storage team", ""),
		},
		{
			Name: "no name, so the file's number counts", Path: file, Want: []string{"EXT006", "EXT006"},
			Edit: ocfltest.All(ocfltest.Replace(file, "Extension Name", "Title"),
				ocfltest.Replace(file, "Related to", "See")),
		},
		{Name: "no header", Path: file, Want: []string{"EXT006 ...no header"}, Edit: ocfltest.Put(file, "# Notes\n")},
		{
			Name: "a short number", Path: file, Want: []string{"EXT007 ...four digits"},
			Edit: ocfltest.Replace(file, "NNNN-", "12-"),
		},
		{
			Name: "no hyphen after the number", Path: file, Want: []string{"EXT007 ...four digits"},
			Edit: ocfltest.Replace(file, "NNNN-", "0013"),
		},
		{
			Name: "underscores", Path: file, Want: []string{"EXT007 ...single hyphens"},
			Edit: ocfltest.Replace(file, "shelf-marks", "shelf_marks"),
		},
		{
			Name: "a name of 251", Path: file, Want: []string{"EXT007 ...251 characters"},
			Edit: ocfltest.Replace(file, "shelf-marks", strings.Repeat("x", 246)),
		},
		{
			Name: "a name of 250", Path: file, Want: []string{"EXT007 ...the file is named"},
			Edit: ocfltest.Replace(file, "shelf-marks", strings.Repeat("x", 245)),
		},
		{Name: "a type in capitals and backticks", Path: file, Edit: ocfltest.Replace(file, "number", "`Number`.")},
		{
			Name: "a type of a programming language", Path: file, Want: []string{`EXT008 ...write "number"`},
			Edit: ocfltest.Replace(file, "number", "integer"),
		},
		{
			Name: "a misspelt type", Path: file, Want: []string{`EXT008 ...did you mean "number"`},
			Edit: ocfltest.Replace(file, "number", "numbre"),
		},
		{
			Name: "no type", Path: file, Want: []string{"EXT008 ...has no Type"},
			Edit: ocfltest.Replace(file, "  * **Type:** number\n", ""),
		},
		{
			Name: "no description", Path: file, Want: []string{`EXT008 ..."Descriptions"`},
			Edit: ocfltest.Replace(file, "Description", "Descriptions"),
		},
		{
			Name: "past the limit", Path: file, Want: []string{"RUN002 ...128 KiB"},
			Edit: ocfltest.Put(file, shelfMarksDefinition+strings.Repeat("prose\n", 30000)),
		},
	})
}

func TestLocalDefinitions(t *testing.T) {
	const file = "3d-shelves.md"
	ruletest.Run(t,
		ocfltest.Tree{file: "- Extension Name: 3d-shelves\n- Authors: The storage team\n- Minimum OCFL Version: 1.1\n"},
		[]ruletest.Case{
			{Name: "three fields are enough", Path: file},
			{
				Name: "two are not", Path: file, Want: []string{"EXT006 ...Minimum OCFL Version"},
				Edit: ocfltest.Replace(file, "Minimum OCFL Version", "Status"),
			},
		})
}

func TestParametersInOtherForms(t *testing.T) {
	const file = "NNNN-shelf-marks.md"
	header, _, _ := strings.Cut(shelfMarksDefinition, "* **Name:**")
	parameters := func(text string) ocfltest.Edit { return ocfltest.Put(file, header+text) }
	const table = "| Name | Type | Description |\n|-|-|-|\n| width | number | Digits |\n"
	ruletest.Run(t, ocfltest.Tree{file: shelfMarksDefinition}, []ruletest.Case{
		{
			Name: "no label", Path: file, Edit: ocfltest.Replace(file, "**Name:** ", ""),
			Want: []string{"EXT008 " + file + `:11:3: ..."width" has no field Name`},
		},
		{
			Name: "no name", Path: file, Edit: ocfltest.Replace(file, "* **Name:** width\n", ""),
			Want: []string{"EXT008 " + file + ":11:7: a parameter has no Name"},
		},
		{
			Name: "an empty name", Path: file, Edit: ocfltest.Replace(file, " width", ""),
			Want: []string{"EXT008 ...no Name"},
		},
		{Name: "a heading", Path: file, Edit: ocfltest.Replace(file, "* **Name:**", "###")},
		{
			Name: "a heading with faults", Path: file, Edit: parameters("### width\n\n**Type:** int\n"),
			Want: []string{`EXT008 ..."width" has no Description`, "EXT008 " + file + `:13:11: ...write "number"`},
		},
		{Name: "a table", Path: file, Edit: parameters(table)},
		{
			Name: "a table with faults", Path: file, Edit: parameters(table + "| prefix | str | |\n"),
			Want: []string{"EXT008 " + file + `:14:3: ...no Description`,
				"EXT008 " + file + `:14:12: ...write "string"`},
		},
		{
			Name: "only prose", Path: file, Edit: parameters("Set `width` to a number.\n"),
			Want: []string{"EXT008 " + file + ":9:4: no parameter could be read"},
		},
		{Name: "none", Path: file, Edit: parameters("This extension has no parameters.\n")},
		{
			Name: "CR line endings", Path: file, Want: []string{"EXT008 " + file + ":13:15: "},
			Edit: ocfltest.All(ocfltest.Replace(file, "number", "int"), ocfltest.Replace(file, "\n", "\r")),
		},
	})
}

func TestAFolderOfDefinitions(t *testing.T) {
	const file = "NNNN-shelf-marks.md"
	const nested = "NNNN-shelf-marks/" + file
	noAuthors := ocfltest.Replace(file, "Authors", "Writers")
	ruletest.Run(t, ocfltest.Tree{file: shelfMarksDefinition, "index.md": "# Index\n", "img/a.png": ""},
		[]ruletest.Case{
			{Name: "sound"},
			{Name: "a fault", Edit: noAuthors, Want: []string{"EXT006 " + file + ":3:"}},
			{
				Name: "a number and no header", Edit: ocfltest.Put("0013-new.md", ""),
				Want: []string{"EXT006 0013-new.md: "},
			},
			{
				Name: "a folder for each", Edit: ocfltest.All(noAuthors, ocfltest.Move(file, nested)),
				Want: []string{"EXT006 " + nested + ":3:"},
			},
			{Name: "unreadable", Edit: ocfltest.Put("a.md", ruletest.Unreadable), Want: []string{"RUN001 a.md: "}},
			{Name: "what is left of a root", Edit: ocfltest.Put("ocfl_1.1.txt", ""), Want: []string{"E003", "E063"}},
			{Name: "no definition", Edit: ocfltest.Remove(file), Want: []string{"E003", "E063"}},
			{
				Name: "the docs of a project whose store is gone", Edit: ocfltest.Move(file, "docs/"+file),
				Want: []string{"E003", "E063"},
			},
			{Name: "beside a store", Edit: ocfltest.All(noAuthors, func(tree ocfltest.Tree) {
				tree.Add("store", ocfltest.Root())
			})},
		})
}
