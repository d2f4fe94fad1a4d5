package definition

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// In the samples, ´ stands for a backtick.
var shelfMarks = ticks(`# OCFL Community Extension NNNN: Shelf Marks

  * **Extension Name:** ´NNNN-shelf-marks´
  * **Authors:** The storage team
  * **Related to:** [0002: Flat](0002.md) (extends)

## Parameters

* **Name:** ´width´
  * **Description:** How many digits
    a shelf mark has.
  * **Type:** number
  * **Default:**
* **Name**: prefix
  * **Type:** String.
`)

func ticks(s string) string { return strings.ReplaceAll(s, "´", "`") }

// outline lists the header, and then each parameter, on a line each.
func outline(d *Definition) string {
	describe := func(fields Fields) string {
		var parts []string
		for _, f := range fields {
			parts = append(parts, f.Label+"="+f.Value)
		}
		return strings.Join(parts, "; ")
	}
	lines := []string{describe(d.Header)}
	for _, p := range d.Parameters {
		if p.Name.Label != Name {
			p.Name.Value = "unlabelled " + p.Name.Value
		}
		lines = append(lines, fmt.Sprintf("%s(%s)", p.Name.Value, describe(p.Fields)))
	}
	if d.UnreadSection != nil {
		lines = append(lines, "unread")
	}
	return strings.Join(lines, "\n")
}

const shelfMarksOutline = `Extension Name=NNNN-shelf-marks; Authors=The storage team; Related to=0002: Flat (extends)
width(Description=How many digits a shelf mark has; Type=number; Default=)
prefix(Type=String)`

var samples = []struct{ name, text, want string }{
	{"the template's style", shelfMarks, shelfMarksOutline},
	{"CRLF", strings.ReplaceAll(shelfMarks, "\n", "\r\n"), shelfMarksOutline},
	{"CR", strings.ReplaceAll(shelfMarks, "\n", "\r"), shelfMarksOutline},
	{"empty", "", ""},
	{
		"underlined headings, plain labels and loose lists",
		"Marks\n=====\n\n- **Extension Name:** marks\n- **Status:** DRAFT\n\nParameters\n---\n\n- Name: ´a´\n    - " +
			"Type: Object.\n\n- Name: ´b´.\n    - Default: ´x´.\n",
		"Extension Name=marks; Status=DRAFT\na(Type=Object)\nb(Default=x)",
	},
	{"a header of plain lines", "**Extension Name:** marks  \n**Authors:** Us\n", "Extension Name=marks; Authors=Us"},
	{"a header in two lists", "* Extension Name: marks\n- Authors: Us\n", "Extension Name=marks; Authors=Us"},
	{"a header under its own heading", "# T\n\n* Note: no\n\n## Header\n\n* Authors: Us\n", "Authors=Us"},
	{
		"a later section adds nothing to the header", "* Extension Name: marks\n\n## Sources\n\n* Authors: Them\n",
		"Extension Name=marks",
	},
	{"a value beneath its label", "* Authors:\n  * Ingest team\n  * Storage team\n", "Authors=Ingest team"},
	{
		"escapes, entities and links", "* Extension&nbsp;Name: a\\_b\n* Authors: <team@example.org>\n",
		"Extension Name=a_b; Authors=team@example.org",
	},
	{"code and comments are not read", "´´´\n* Authors: Us\n´´´\n\n<!--\n* Name: a\n  * Type: x\n-->\n", ""},
	{"endless nesting is read as text", strings.Repeat("* ", 200) + "Name: a\n\n# T\n* Authors: Us\n", "Authors=Us"},
	{"a comment is no value", "* Authors: <!-- who? -->\n", "Authors="},
	{
		"fields beside their name", "* Name: a\n* Type: number\n* Name: b\n* Type: string\n",
		"\na(Type=number)\nb(Type=string)",
	},
	{
		"a bare name among the parameters", "## Parameters\n### Summary\n* Name: a\n## Contact\n* Name: Help desk\n",
		"\na()",
	},
	{"a name that is no parameter", "# Parameter Store\n* Name: Help desk\n  * Room: 2\n", ""},
	{
		"parameters of a parameter",
		"* Name: outer\n  * Type: object\n  * Members:\n    * Name: inner\n      * Type: number\n",
		"\nouter(Type=object; Members=Name: inner)\ninner(Type=number)",
	},
	{"plain lines", "## Parameters\nName: a\nType: number\n\n**Name:** b\n* Type: x\n", "\na(Type=number)\nb(Type=x)"},
	{"a name with no label", "## Parameters\n* **a**\n  * Type: x\n", "\nunlabelled a(Type=x)"},
	{"a name as the label", "## Parameters\n* a: the first\n  * Type: x\n", "\nunlabelled a(Type=x)"},
	{"another label", "## Parameters\n* Parameter: a\n  * Type: x\n* Nme: b\n  * Type: y\n",
		"\nunlabelled a(Type=x)\nunlabelled b(Type=y)"},
	{"the first name is lost", "## Parameters\n### Summary\n  * Type: x\n", "\nunlabelled (Type=x)"},
	{
		"a later name is lost", "## Parameters\n* Name: a\n  * Type: x\n  * Type: y\n",
		"\na(Type=x)\nunlabelled (Type=y)",
	},
	{"one line among full parameters", "## Parameters\n* Name: a\n  * Type: x\n* ´b´: a prefix\n",
		"\na(Type=x)\nunlabelled b()"},
	{"headings", "## Parameters\n### ´a´\n* Type: x\n### Name: b\n**Type:** y\n", "\na(Type=x)\nb(Type=y)"},
	{"headings of the first level", "# T\n# Parameters\n## a\n* Type: x\n", "\na(Type=x)"},
	{"a table", "## Parameters\n| Name | Type | Default |\n|-|-|-|\n| ´a´ | x | 1 |\n| b |\n",
		"\na(Type=x; Default=1)\nb(Type=; Default=)"},
	{"a table that names itself", "## Setup\nJSON type | Parameter\n-|-\nx | a\n", "\na(Type=x)"},
	{"a table for each parameter", "## Parameters\n| Name | a |\n|-|-|\n| Type | x |\n", "\na(Type=x)"},
	{"a table of something else", "## The log\n| Name | Type |\n|-|-|\n| a | date |\n", ""},
	{
		"summaries and details of a parameter",
		"## Parameters\n* Name: a\n  * Type: x\n\n| Name | Default |\n|-|-|\n| a | 1 |\n### a\nDefault: 1\n",
		"\na(Type=x)",
	},
	{
		"the members of an object", "## Parameters\n* Name: a\n  * Type: object\n    * ´b´\n      * Type: int\n",
		"\na(Type=object)",
	},
	{"prose in place of parameters", "## Parameters\nSet ´a´ to the width.\n", "\nunread"},
	{"one line for each parameter", "## Parameters\n* ´a´: none by default\n", "\nunread"},
	{"only an example", "## Parameters\n´´´\n{}\n´´´\n", "\nunread"},
	{"headings with prose", "## Parameters\n### a\nThe width.\n", "\nunread"},
	{"no parameters", "## Parameters\nThis extension has no\nparameters.\n## Example\n### Parameters\n´{}´\n", ""},
	{"none", "## Parameters\n* None\n", ""},
	{"an empty section", "## Parameters\n<!-- later -->\n## Procedure\n", ""},
}

func TestParse(t *testing.T) {
	for _, sample := range samples {
		t.Run(sample.name, func(t *testing.T) {
			if got := outline(Parse([]byte(ticks(sample.text)))); got != sample.want {
				t.Errorf("got\n%s\nwant\n%s", got, sample.want)
			}
		})
	}
}

func TestOffsetsPointAtLabelsAndValues(t *testing.T) {
	for _, text := range []string{shelfMarks, strings.ReplaceAll(shelfMarks, "\n", "\r\n")} {
		d := Parse([]byte(text))
		name, _ := d.Header.Get("extension name")
		kind, _ := d.Parameters[1].Fields.Get(Type)
		empty, _ := d.Parameters[0].Fields.Get(Default)
		for want, offset := range map[string]int{
			"Extension Name:": name.Offset, "NNNN-shelf-marks": name.ValueOffset,
			"width": d.Parameters[0].Name.ValueOffset, "String.": kind.ValueOffset, "Default:": empty.ValueOffset,
		} {
			if offset != strings.Index(text, want) {
				t.Errorf("the offset of %q points at %.20q", want, text[offset:])
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, sample := range samples {
		f.Add(ticks(sample.text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		d := Parse([]byte(text))
		fields := slices.Clone(d.Header)
		for _, p := range d.Parameters {
			p.Name.Label = Name
			fields = append(append(fields, p.Name), p.Fields...)
		}
		for _, field := range fields {
			if min(field.Offset, field.ValueOffset) < 0 || max(field.Offset, field.ValueOffset) > len(text) {
				t.Errorf("%+v lies outside the text", field)
			}
			if field.Label == "" || strings.ContainsAny(field.Value, "`\r\n") {
				t.Errorf("%+v is not plain", field)
			}
		}
	})
}

func BenchmarkParseOddText(b *testing.B) {
	for _, unit := range []string{"* ", "> ", "[a](", "|-", "a|b\n-|-\n"} {
		text := []byte(strings.Repeat(unit, MaxSize/len(unit)-1) + "x")
		b.Run(unit, func(b *testing.B) {
			for b.Loop() {
				Parse(text)
			}
		})
	}
}

func TestIsMeantAsOne(t *testing.T) {
	for _, c := range []struct {
		file, text string
		want       bool
	}{
		{"marks.md", shelfMarks, true},
		{"0013-marks.md", "No header yet", true},
		{"README.md", shelfMarks, false},
		{"index.md", "* Authors: Us", false},
		{"2024-01-01-minutes.md", "", false},
	} {
		if got := Parse([]byte(c.text)).IsMeantAsOne(c.file); got != c.want {
			t.Errorf("%s: got %v", c.file, got)
		}
	}
}
