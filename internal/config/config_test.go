package config_test

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const name = ".ocfl-lint.yaml"

// enter writes the files and makes their directory the working one.
func enter(t *testing.T, files ocfltest.Tree) string {
	t.Helper()
	dir := files.TempDir(t)
	t.Chdir(dir)
	return dir
}

func load(t *testing.T, text string) *config.Config {
	t.Helper()
	enter(t, ocfltest.Tree{name: text})
	return mustLoad(t, name)
}

func mustLoad(t *testing.T, file string) *config.Config {
	t.Helper()
	c, err := config.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

const everyKey = `# Réglages
paths: [store]
exclude: [store/old]
select: [e, OVP]
ignore:
  - code: e092
    path: store/a/**
    object: urn:é
    reason: 2019-03-01
  - {code: RUN003, reason: On tape}
severity: {w005: error, W: note}
fail-on: warning
dans-revision: draft
per-version-properties: [embargo]
property-schemas:
  until: {enum: [2030-10-01]}
  2024: {properties: {1: {type: boolean}}}
`

func utf16Text(text string, order binary.AppendByteOrder) string {
	var raw []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = order.AppendUint16(raw, unit)
	}
	return string(raw)
}

func TestEveryKeyHoweverTheFileIsSaved(t *testing.T) {
	crlf := strings.ReplaceAll(everyKey, "\n", "\r\n")
	for form, text := range map[string]string{
		"clean":                   everyKey,
		"CRLF":                    crlf,
		"CR":                      strings.ReplaceAll(everyKey, "\n", "\r"),
		"byte-order mark":         "\uFEFF" + crlf,
		"UTF-16LE":                utf16Text("\uFEFF"+crlf, binary.LittleEndian),
		"UTF-16BE":                utf16Text("\uFEFF"+crlf, binary.BigEndian),
		"UTF-16 without its mark": utf16Text(crlf, binary.LittleEndian),
	} {
		t.Run(form, func(t *testing.T) {
			c := load(t, text)
			got := fmt.Sprintln(c.Paths[0].Pattern, c.Exclude[0].Pattern, c.Select, c.Severity,
				c.FailOn, c.DANSRevision, c.PerVersionProperties)
			for _, i := range c.Ignore {
				got += fmt.Sprintln(i.Line, i.Code, i.Path != nil, i.Object, i.Reason)
			}
			const want = "store store/old [E OVP] map[W:note W005:error] warning draft [embargo]\n" +
				"6 E092 true urn:é 2019-03-01\n10 RUN003 false  On tape\n"
			if got != want {
				t.Errorf("got\n%swant\n%s", got, want)
			}
		})
	}
}

func TestPropertySchemasKeepDatesAndKeysAsText(t *testing.T) {
	schemas := load(t, everyKey).PropertySchemas
	for _, test := range []struct {
		property, value string
		faults          int
	}{
		{"until", `"2030-10-01"`, 0},
		{"until", `"2030-10-02"`, 1},
		{"2024", `{"1": true}`, 0},
		{"2024", `{"1": 1}`, 1},
	} {
		if got := schemas[test.property].Validate(jsondoc.Parse([]byte(test.value)).Root); len(got) != test.faults {
			t.Errorf("%s = %s gives %v", test.property, test.value, got)
		}
	}
}

func TestAFileMaySetNothing(t *testing.T) {
	const emptyKeys = "ignore:\n  # - code: E092\npaths:\nseverity:\n"
	for _, text := range []string{"", "# nothing yet\n", "---\n", "---\n...\n", "{}", emptyKeys} {
		if c := load(t, text); len(c.Ignore)+len(c.Paths)+len(c.Severity) > 0 || c.PerVersionProperties != nil {
			t.Errorf("%q gives %+v", text, c)
		}
	}
	if load(t, "per-version-properties: []").PerVersionProperties == nil {
		t.Error("an empty list is taken for an absent one")
	}
}

func TestTextIsReadAsItWasMeant(t *testing.T) {
	c := load(t, `
exclude: ["“old”", 2019, ’s-Hertogenbosch]
select: ["E092, w005"]
per-version-properties: ["size, weight"]
ignore:
  - {code: E092, object: 0123, reason: “Lost”}
  - {code: E092, object: 1.10, reason: "Two\nlines", path: "a\tb"}
`)
	got := fmt.Sprintf("%s %s %s %s %q %s %s", c.Exclude[0].Pattern, c.Exclude[1].Pattern, c.Exclude[2].Pattern,
		c.Select, c.PerVersionProperties, c.Ignore[0].Object, c.Ignore[1].Object)
	if want := `“old” 2019 ’s-Hertogenbosch [E092 W005] ["size, weight" "size" "weight"] 0123 1.10`; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAnchorsAndMerges(t *testing.T) {
	c := load(t, "ignore:\n- &lost {code: E092, object: a, reason: Lost}\n- <<: *lost\n  object: b\n- *lost\n")
	if got := fmt.Sprint(c.Ignore); got != "[{E092 <nil> a Lost 2} {E092 <nil> b Lost 3} {E092 <nil> a Lost 5}]" {
		t.Error(got)
	}
}

func TestFaultsHaveTheirLine(t *testing.T) {
	var bomb strings.Builder
	bomb.WriteString("paths: [&a0 [xxxxxxxxxxxxxxxx]")
	for i := range 40 {
		fmt.Fprintf(&bomb, ", &a%d [*a%d, *a%d]", i+1, i, i)
	}
	for _, test := range []struct {
		text string
		line int
		says string
	}{
		{"fail-on: error\nignores: []\n", 2, `did you mean "ignore"?`},
		{"\n\nfail_on: error\n", 3, `did you mean "fail-on"?`},
		{"colour:\n", 1, `"colour"`},
		{"fail-on: warnings\n", 1, `did you mean "warning"?`},
		{"severity:\n  W005: eror\n", 2, `did you mean "error"?`},
		{"severity:\n  W005: note\n  w005: error\n", 3, "twice"},
		{"severity:\n  W099: note\n", 2, `"W099" is no rule`},
		{"severity:\n  run003: note\n", 2, "RUN003 says that something was not checked"},
		{"severity:\n  RUN: note\n", 2, "RUN001 says"},
		{"select:\n- E092\n- x1\n", 3, `"X1" is no rule`},
		{"paths: store\n", 1, `["store"]`},
		{"per-version-properties: size, deaccessioned\n", 1, `["size", "deaccessioned"]`},
		{"per-version-properties: size deaccessioned\n", 1, "commas between"},
		{"per-version-properties:\n", 1, "[] for none"},
		{"exclude: a/{b,c}, d\n", 1, `["a/{b,c}", "d"]`},
		{"exclude:\n  -a\n  -b\n", 2, "space after the -"},
		{"exclude:\n- \"old”\n- a\n", 2, "curly"},
		{"exclude:\n- \"C:\\Users\"\n", 2, "/ in a path"},
		{"select: [“E092”]\n", 1, "curly"},
		{"exclude:\n- `old`\n", 2, "in quotes"},
		{"property-schemas:\n  a:\n    pattern: \"^\\d+$\"\n", 3, "single quotes"},
		{"property-schemas:\n  a:\n    type: string\n    pattern: [A-Z]+\n", 4, "single quotes"},
		{"property-schemas:\n  a: {pattern: ^[A-Z]+$}\n", 2, "single quotes"},
		{"property-schemas:\n  a:\n    type: string\n    required: true\n", 4, "required: [NAME]"},
		{"property-schemas:\n  a: string\n", 2, "{type: string}"},
		{"fail-on: error\nignore:\n  - code: W005\n    reason: Note: shelf marks\n", 4, "colon in quotes"},
		{"fail-on: error\rignore:\r  - code: W005\r    reason: Note: shelf marks\r", 4, "colon in quotes"},
		{"ignore:\n- code: W005\n  reason: 'It's ours'\n", 3, "apostrophe"},
		{"paths: [a]\nfail-on:error\nselect: [E]\n", 2, "a space after the key"},
		{"paths: [a]\n<<<<<<< ours\nselect: [E]\n", 2, "merge conflict"},
		{"ignore: W005\n", 1, "- {code: W005"},
		{"exclude:\n- a\n- 'a[b'\n", 3, "not a valid glob"},
		{"exclude:\n- a\n- **/old\n", 3, "in quotes"},
		{"exclude:\n- a\n- *old\n", 3, "in quotes"},
		{"ignore:\n- code: W005\n  reason: a\n- code: E092\n", 4, `"reason"`},
		{"ignore:\n- code: E092\n  reason: ' '\n", 3, "blank"},
		{"ignore:\n- code: E092\n  raeson: a\n", 3, `did you mean "reason"?`},
		{"ignore:\n- reason: a\n  code: run001\n", 3, "cannot be ignored"},
		{"ignore:\n- reason: a\n  code: RUN\n", 3, "cannot be ignored"},
		{"ignore: [W005]\n", 1, "not an object"},
		{"property-schemas:\n  a: {}\n  b: {$ref: other.json}\n", 3, "$ref"},
		{"fail-on: note\nfail-on: never\n", 2, "already given on line 1"},
		{"fail-on: note\n---\nfail-on: never\n", 2, "second YAML document"},
		{"paths:\n\t- store\n", 2, "not tabs"},
		{"```yaml\npaths: [store]\n```\n", 1, "Markdown"},
		{"ignore:\n- code:\u00a0W005\n  reason: a\n", 2, "no-break space"},
		{"fail-on: a: b\n", 1, "not valid YAML"},
		{"- store\n", 1, "not an object"},
		{"? [a]\n: b\n", 1, "plain text"},
		{"<<: 1\n", 1, "merged"},
		{"fail-on: note\n# caf\xe9\n", 2, "UTF-8"},
		{"paths: &a [*a]\n", 1, "too deeply"},
		{bomb.String() + "]\n", 1, "too often"},
	} {
		enter(t, ocfltest.Tree{name: test.text})
		_, err := config.Load(name)
		if err == nil {
			t.Errorf("%q is accepted", test.text)
			continue
		}
		got, place := err.Error(), fmt.Sprintf("%s:%d: ", name, test.line)
		if !strings.HasPrefix(got, place) || !strings.Contains(got, test.says) || strings.Contains(got, "\n") {
			t.Errorf("%q gives %q; want line %d and %q", test.text, got, test.line, test.says)
		}
	}
}

func TestAFileThatCannotBeRead(t *testing.T) {
	enter(t, ocfltest.Tree{"dir/file": "", "huge": strings.Repeat("#", 5<<20)})
	for file, says := range map[string]string{
		"absent": "absent: cannot read", "dir": "dir: cannot read", "huge": "huge: it is larger",
	} {
		if _, err := config.Load(file); err == nil || !strings.HasPrefix(err.Error(), says) {
			t.Errorf("%s gives %v", file, err)
		}
	}
}

func TestACodeWinsOverItsFamily(t *testing.T) {
	c := load(t, everyKey)
	for code, want := range map[string]string{"W005": "error", "W007": "note", "E092": ""} {
		if got, found := c.SeverityOf(code); got != want || found != (want != "") {
			t.Errorf("SeverityOf(%s) = %q, %v", code, got, found)
		}
	}
}

func TestAnIgnoreNeedsAllItsKeysToMatch(t *testing.T) {
	c := load(t, "ignore:\n- {code: E, path: store/a, object: x, reason: r}\n")
	for finding, want := range map[[3]string]bool{
		{"E092", "store/a/v1/f", "x"}: true,
		{"EXT001", "store/a", "x"}:    false,
		{"E092", "store/ab", "x"}:     false,
		{"E092", "store/a", "y"}:      false,
	} {
		if got := c.Ignore[0].Matches(finding[0], finding[1], finding[2]); got != want {
			t.Errorf("Matches(%q) = %v", finding, got)
		}
	}
}

func TestFindTakesTheNearestFile(t *testing.T) {
	enter(t, ocfltest.Tree{name: "", "a/b/file": "", "c/.ocfl-lint.yml": ""})
	for dir, want := range map[string]string{".": name, "a/b": name, "c": "c/.ocfl-lint.yml"} {
		if got, err := config.Find(dir); got != filepath.FromSlash(want) || err != nil {
			t.Errorf("Find(%q) = %q, %v", dir, got, err)
		}
	}
	t.Chdir("a/b")
	if got, _ := config.Find("."); got != filepath.Join("..", "..", name) {
		t.Errorf("from below, found %q", got)
	}
	if got, err := config.Find(filepath.Dir(os.TempDir())); got != "" || err != nil {
		t.Errorf("found %q, %v", got, err)
	}
}

// An earlier release read these, so they must open.
func TestLikelyMistakesGetARemark(t *testing.T) {
	const name = ".ocfl-lint.yaml"
	for _, test := range []struct {
		text string
		line int
		says string
	}{
		{"exclude: [“store/old”]\n", 1, "curly"},
		{"exclude:\n- a\n- ‘old’\n", 3, "curly"},
		{"ignore:\n- code: E092\n  reason: a\n  object: “urn:a”\n", 4, "curly"},
		{"property-schemas:\n  “a”: {}\n", 2, "curly"},
		{"property-schemas:\n  a: {enum: [“open”]}\n", 2, "curly"},
		{"exclude:\n- old\u00a0\n", 2, "invisible"},
		{"exclude:\n- \"store\\new\"\n", 2, "/ in a path"},
		{"property-schemas:\n  a:\n    pattern: \"\\bword\"\n", 3, "single quotes"},
		{"property-schemas:\n  a: {pattern: /^a$/}\n", 2, "slashes"},
	} {
		enter(t, ocfltest.Tree{name: test.text})
		loaded, err := config.Load(name)
		if err != nil {
			t.Fatalf("%q is refused: %v", test.text, err)
		}
		got := strings.Join(loaded.Remarks, "\n")
		if !strings.Contains(got, fmt.Sprintf("line %d: ", test.line)) || !strings.Contains(got, test.says) {
			t.Errorf("%q gives %q; want line %d and %q", test.text, got, test.line, test.says)
		}
	}
}
