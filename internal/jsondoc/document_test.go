package jsondoc_test

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

func TestEncodingsAreNamedAndRead(t *testing.T) {
	const text = `{"name": "café"}`
	encoded := func(text string, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, c := range map[string]struct{ raw, says string }{
		"byte-order mark": {"\uFEFF" + text, "byte-order mark"},
		"UTF-16, little-endian": {
			encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)), "UTF-16",
		},
		"UTF-16, without a mark": {
			encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)), "UTF-16",
		},
		"UTF-32": {
			encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String(text)), "UTF-32",
		},
		"Latin-1": {"{\"name\": \"caf\xe9\"}", "0xE9"},
	} {
		t.Run(name, func(t *testing.T) {
			doc := jsondoc.Parse([]byte(c.raw))
			if flaws := doc.Flaws(); len(flaws) != 1 || !strings.Contains(flaws[0].Message, c.says) {
				t.Errorf("the flaws are %v, want one that says %q", flaws, c.says)
			}
			if got, _ := doc.Root.Get("name").AsString(); got != "café" {
				t.Errorf("the value is %q", got)
			}
		})
	}
}

func TestSyntaxFaultsHaveAPlaceAndAReason(t *testing.T) {
	for _, c := range []struct {
		text         string
		line, column int
		says         string
	}{
		{"", 1, 1, "is empty"},
		{"{\n \"a\": [1,", 2, 10, "cut short"},
		{"{\"a\": 1}\n{}", 2, 1, "after the end"},
		{"{\n \"é\": 1,\n}", 2, 8, "comma"},
		{"{\n<<<<<<< ours\n}", 2, 1, "merge conflict"},
		{"{'a': 1}", 1, 2, "double quotes"},
		{"{\"a\": 1\n \"b\": 2}", 2, 2, "may be missing"},
		{"{\r\"a\": 1\r \"b\": 2}", 3, 2, "may be missing"},
	} {
		doc := jsondoc.Parse([]byte(c.text))
		if doc.Malformed == nil || doc.Root != nil {
			t.Errorf("%q was taken for JSON", c.text)
			continue
		}
		at, said := doc.Position(doc.Malformed.Offset), doc.Malformed.Message+" "+doc.Malformed.Hint
		if at != (jsondoc.Position{Line: c.line, Column: c.column}) || !strings.Contains(said, c.says) {
			t.Errorf("%q: %v %s, want {%d %d} and %q", c.text, at, said, c.line, c.column, c.says)
		}
	}
}

func TestCommonMistakesGetTheirCause(t *testing.T) {
	for hint, values := range map[string][]string{
		"write true":        {"True", "TRUE", "tRUE", "yes"},
		"write false":       {"False", "[False]"},
		"write null":        {"None", "none", "NULL", "nil", "undefined"},
		"no such number":    {"NaN", "-Infinity"},
		"decimal point":     {"1,5", "1.000,50", "1,000,000", "1 000"},
		"date or a version": {"2030-10-01", "1.0.2", "13:55"},
		"start with 0":      {"007"},
		"both sides":        {".5", "5.", "+5"},
		"keys and text":     {"open", "{key: 1}", "truth", "notes"},
		"inside a string":   {`"the "best" one"`},
		"straight":          {"“a”", `"a”,` + "\n", `"a”, "c": 1`},
		"backslash":         {`"C:\data"`, `"^\d+$"`},
		"line break":        {"\"one\ntwo\""},
		"no-break":          {"\u00a01"},
		"no comments":       {"1 // one"},
	} {
		for _, value := range values {
			flaw := jsondoc.Parse([]byte(`{"a": ` + value + `, "b": 2}`)).Malformed
			if flaw == nil || !strings.Contains(flaw.Hint, hint) {
				t.Errorf("%s gives %+v, want %q", value, flaw, hint)
			}
		}
	}
}

func TestDuplicateKeyKeepsTheFirstValue(t *testing.T) {
	doc := jsondoc.Parse([]byte(`{"a": 1, "A": 2, "\u0061": 3}`))
	if len(doc.Duplicates) != 1 || doc.Duplicates[0].Offset != 17 || doc.Root.Get("a").Text != "1" {
		t.Errorf("the duplicates are %v, and a is %s", doc.Duplicates, doc.Root.Get("a").Text)
	}
}

func TestDepthLimit(t *testing.T) {
	for depth, tooDeep := range map[int]bool{jsondoc.MaxDepth: false, jsondoc.MaxDepth + 1: true} {
		doc := jsondoc.Parse([]byte(strings.Repeat("[", depth) + strings.Repeat("]", depth)))
		if (doc.Excess != "") != tooDeep || doc.Malformed != nil {
			t.Errorf("at depth %d, Excess is %q and Malformed %v", depth, doc.Excess, doc.Malformed)
		}
	}
}

func TestValueLimit(t *testing.T) {
	for values, tooMany := range map[int]bool{jsondoc.MaxValues: false, jsondoc.MaxValues + 1: true} {
		doc := jsondoc.Parse([]byte("[" + strings.Repeat("0,", values-2) + "0]"))
		if (doc.Excess != "") != tooMany || (doc.Root == nil) != tooMany || doc.Malformed != nil {
			t.Errorf("with %d values, Excess is %q and Malformed %v", values, doc.Excess, doc.Malformed)
		}
	}
}

func TestExcerptOfALongLine(t *testing.T) {
	text := "[" + strings.Repeat(`"é", `, 500) + `"here"` + strings.Repeat(`, "é"`, 500) + "]"
	line, start, end := jsondoc.New([]byte(text)).Excerpt(strings.Index(text, `"here"`))
	if line[start:end] != `"here"` || len(line) > 300 || !strings.HasPrefix(line, "…") ||
		!strings.HasSuffix(line, "…") {
		t.Errorf("the excerpt is %q, marked from %d to %d", line, start, end)
	}
}

// FuzzParse compares well-formedness with encoding/json, and positions with a plain count.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		`{"a": [1, -2.5e3, true, null, "é\n\ud800"], "a": {}}`, "\uFEFF[\r\n]", "\xff\xfe{\x00}\x00", `{"a" 1}`, `[1,]`,
		"[\r1\r]", `{"a":}`, `{1:2}`, "[}",
		"[" + strings.Repeat("\"ü\",\n", 200) + "0]",
	} {
		f.Add([]byte(seed), 700)
	}
	f.Fuzz(func(t *testing.T, raw []byte, offset int) {
		doc := jsondoc.Parse(raw)
		if !utf8.Valid(doc.Text) {
			t.Fatal("the text is not UTF-8")
		}
		if valid := json.Valid(doc.Text); doc.Excess == "" &&
			(valid != (doc.Malformed == nil) || valid != (doc.Root != nil)) {
			t.Fatalf("encoding/json says %v, but the flaw is %v", valid, doc.Malformed)
		}
		checkOffsets(t, doc, doc.Root)
		offset = min(max(offset, 0), len(doc.Text))
		for offset < len(doc.Text) && !utf8.RuneStart(doc.Text[offset]) {
			offset--
		}
		lineEnd := []byte("\n")
		if bytes.Count(doc.Text, []byte("\r")) > 2*bytes.Count(doc.Text, lineEnd) {
			lineEnd = []byte("\r")
		}
		lines := bytes.Split(doc.Text[:offset], lineEnd)
		want := jsondoc.Position{Line: len(lines), Column: utf8.RuneCount(lines[len(lines)-1]) + 1}
		if got := doc.Position(offset); got != want {
			t.Fatalf("offset %d is at %v, want %v", offset, got, want)
		}
		if line, start, end := doc.Excerpt(offset); !utf8.ValidString(line) ||
			!bytes.HasPrefix(doc.Text[offset:], []byte(line[start:end])) {
			t.Fatalf("the excerpt at %d is %q, marked from %d to %d", offset, line, start, end)
		}
	})
}

func checkOffsets(t *testing.T, doc *jsondoc.Document, v *jsondoc.Value) {
	t.Helper()
	if v == nil {
		return
	}
	starts := map[jsondoc.Kind]string{jsondoc.Object: "{", jsondoc.Array: "[", jsondoc.String: `"`}[v.Kind]
	if starts == "" {
		starts = v.Text
	}
	if !bytes.HasPrefix(doc.Text[v.Offset:], []byte(starts)) {
		t.Fatalf("%s is not at offset %d", v.Describe(), v.Offset)
	}
	for _, item := range v.Items {
		checkOffsets(t, doc, item)
	}
	for _, member := range v.Members {
		if doc.Text[member.Offset] != '"' {
			t.Fatalf("the key %q is not at offset %d", member.Key, member.Offset)
		}
		checkOffsets(t, doc, member.Value)
	}
}
