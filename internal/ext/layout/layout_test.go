package layout

import (
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

var names = slices.Sorted(maps.Keys(layouts))

// build makes the layout with that number. An empty config stands for no file.
func build(number, config string) (Layout, []Fault) {
	name := names[slices.IndexFunc(names, func(name string) bool { return strings.HasPrefix(name, number) })]
	return New(name, jsondoc.Parse([]byte(config)).Root)
}

func mustBuild(tb testing.TB, number, config string) Layout {
	tb.Helper()
	layout, faults := build(number, config)
	if layout == nil {
		tb.Fatalf("%s %s: %v", number, config, faults)
	}
	return layout
}

type placements []struct {
	number, config string
	paths          map[string]string
}

func (all placements) check(t *testing.T) {
	t.Helper()
	for _, c := range all {
		layout := mustBuild(t, c.number, c.config)
		for id, want := range c.paths {
			if got, err := layout.Path(id); got != want || err != nil {
				t.Errorf("%s %s: %q is at %q (%v), want %q", c.number, c.config, id, got, err, want)
			}
		}
	}
}

func TestCasesThatTheDefinitionsDoNotWorkOut(t *testing.T) {
	placements{
		{"0003", `{"tupleSize": 0, "numberOfTuples": 0}`, map[string]string{hundred: hundred}},
		{"0003", `{"digestAlgorithm": "md5", "tupleSize": 0, "numberOfTuples": 0}`, map[string]string{
			hundred[:99] + ":": hundred[:99] + "%-" + digest.MD5.Hex([]byte(hundred[:99]+":")),
		}},
		{"0004", `{"tupleSize": 2.0, "numberOfTuples": 1e0, "note": null}`, map[string]string{
			"object-01": "3c/" + plainSum,
		}},
		{"0004", `{"tupleSize": 32, "numberOfTuples": 2}`, map[string]string{
			"object-01": plainSum[:32] + "/" + plainSum[32:] + "/" + plainSum,
		}},
		{"0006", `{"delimiter": "Edu/"}`, map[string]string{
			"a.EDU/Mixed": "Mixed", "plain": "plain", "İȺ.edu/Ⱥx": "Ⱥx",
		}},
		{"0006", `{"delimiter": "É"}`, map[string]string{"caféX": "X"}},
		{"0007", "", map[string]string{"urn:nbn:0de45cf": "000/de4/5cf/0de45cf"}},
		{"0010", "", map[string]string{"druid:gh875jh5489": "gh/875/jh/5489"}},
		{"0011", `{"maxPathSegmentLen": 32}`, map[string]string{strings.Repeat("é", 32): strings.Repeat("é", 32)}},
		{"0011", `{"whitespaceReplacementString": "", "replacementString": "+"}`, map[string]string{
			"a\u2003b\tc\x01d\xffe/..": "abc+d+e/+.",
		}},
		{"0011", `{"maxPathnameLen": 1e30}`, map[string]string{"a//b/": "a/b"}},
		{"0011", `{"maxPathnameLen": 50, "fallbackFolder": "", "numberOfFallbackTuples": 2, "fallbackTupleSize": 3}`,
			map[string]string{
				spaced: "0ea/fab/0eafabb38fa7f1583d1461afe980ebdc",
			}},
		{"0011", `{"maxPathSegmentLen": 1000, "maxPathnameLen": 50}`, map[string]string{
			spaced: "fallback/0eafabb38fa7f1583d1461afe980ebdc",
		}},
		{"0011", `{"encodeUTF": true}`, map[string]string{"a=uzzzz/.\u3000/.": "a=uzzzz/.=u3000/=u002E"}},
		{"0012", `{"tupleSize": 0, "numberOfTuples": 0, "delimiters": ["X"]}`, map[string]string{"aXbxc": "bxc"}},
	}.check(t)
}

func TestIDsWithNoPlace(t *testing.T) {
	for _, c := range []struct{ number, config, id, reason string }{
		// The definitions give these three as mappings to invalid names.
		{"0002", "", "info:fedora/object-01", `contains a "/"`},
		{"0006", `{"delimiter": "info:"}`, "info:fedora/object-01", `"fedora/object-01" contains a "/"`},
		{"0006", `{"delimiter": "info:"}`, "https://example.org/info:/12345/x54xz321/s3/f8.05v",
			`"/12345/x54xz321/s3/f8.05v" contains a "/"`},

		{"0002", "", "..", `named ".."`},
		{"0002", "", "", "nothing is left"},
		{"0002", "", "a\x00", "NUL"},
		{"0002", "", "extensions", "reserved for"},
		{"0006", `{"delimiter": ":"}`, "urn:", "ends with the delimiter"},
		{"0007", "", "é:123", "U+00E9"},
		{"0007", "", "", "nothing is left"},
		{"0007", `{"tupleSize": 1}`, "x:1.2", `named "."`},
		{"0010", "", "druid:gh875", "add up to 11"},
		{"0010", "", "druid:gh875\tjh548", "U+0009"},
		{"0011", "", "/ ~/", "nothing is left"},
		{"0011", `{"replacementString": "."}`, "../a", `named ".."`},
		{"0011", `{"fallbackFolder": "../out"}`, spaced, `named ".."`},
		{"0011", `{"maxPathnameLen": 5}`, "abcdef", "even its fallback"},
		{"0011", fmt.Sprintf(`{"replacementString": %q, "whitespaceReplacementString": %[1]q}`,
			strings.Repeat(":", 9000)), " ", "too long"},
	} {
		path, err := mustBuild(t, c.number, c.config).Path(c.id)
		if path != "" || err == nil || !strings.Contains(err.Error(), c.reason) {
			t.Errorf("%s: %q is at %q (%v), want the reason %q", c.number, c.id, path, err, c.reason)
		}
	}
}

// faultyConfigs give, for each fault, the text at its place and words of its message.
var faultyConfigs = []struct {
	number, config string
	faults         [][2]string
}{
	{"0004", `{"tupleSize": "3"}`, [][2]string{{`"3"`, "tupleSize"}}},
	{"0004", `{"tupleSize": null}`, [][2]string{{`null`, "tupleSize"}}},
	{"0004", `{"tupleSize": 2.5}`, [][2]string{{`2.5`, "tupleSize"}}},
	{"0004", `{"tupleSize": 33, "numberOfTuples": 32}`, [][2]string{{`33`, "tupleSize"}}},
	{"0004", `{"tupleSize": -1, "numberOfTuples": 0}`, [][2]string{{`-1`, "tupleSize"}}},
	{"0004", `{"tupleSize": 32, "numberOfTuples": 31, "shortObjectRoot": true}`, [][2]string{{`31`, "only 64"}}},
	{"0004", `{"numberOfTuples": 0}`, [][2]string{{`0`, "the other must be too"}}},
	{"0004", `{"tupleSize": 32, "numberOfTuples": 2, "shortObjectRoot": true}`, [][2]string{{`true`, "none is left"}}},
	{"0004", `{"digestAlgorithm": "SHA-256", "tupleSize": 30}`, [][2]string{{`"SHA-256"`, "digestAlgorithm"}}},
	{"0004", `{"digestAlgorithm": "size"}`, [][2]string{{`"size"`, "digestAlgorithm"}}},
	{"0004", `{"shortObjectRoot": 1, "tupleSize": 0, "digestAlgorithm": 5}`, [][2]string{
		{`1`, "shortObjectRoot"}, {`0`, "must be too"}, {`5`, "digestAlgorithm"},
	}},
	{"0003", `{"digestAlgorithm": "md5", "tupleSize": 11}`, [][2]string{{`11`, "only 32"}}},
	{"0006", `{}`, [][2]string{{`{`, "delimiter"}}},
	{"0006", `{"delimiter": ""}`, [][2]string{{`""`, "delimiter"}}},
	{"0007", `{"tupleSize": 0, "zeroPadding": "LEFT"}`, [][2]string{{`0`, "tupleSize"}, {`"LEFT"`, "zeroPadding"}}},
	{"0010", `{"tupleSegmentSizes": [2, 0, "x"]}`, [][2]string{{`0`, "tupleSegmentSizes"}}},
	{"0010", `{"tupleSegmentSizes": []}`, [][2]string{{`[]`, "tupleSegmentSizes"}}},
	{"0011", `{"maxPathSegmentLen": 0}`, [][2]string{{`0`, "maxPathSegmentLen"}}},
	{"0011", `{"numberOfFallbackTuples": 32}`, [][2]string{{`32`, "must be less"}}},
	{"0011", `{"numberOfFallbackTuples": 1e30, "fallbackTupleSize": 1e31}`, [][2]string{{`1e30`, "must be less"}}},
	{"0012", `{"delimiters": ":"}`, [][2]string{{`":"`, "delimiters"}}},
	{"0012", `{"delimiters": [":", ""]}`, [][2]string{{`""`, "delimiters"}}},
}

func TestEachFaultyParameterGivesOneFault(t *testing.T) {
	for _, c := range faultyConfigs {
		layout, faults := build(c.number, c.config)
		if layout != nil || len(faults) != len(c.faults) {
			t.Errorf("%s %s: got %v, want %d faults and no layout", c.number, c.config, faults, len(c.faults))
			continue
		}
		for i, want := range c.faults {
			got := faults[i]
			if !strings.HasPrefix(c.config[got.Offset:], want[0]) || !strings.Contains(got.Message, want[1]) {
				t.Errorf("%s %s: got %+v, want %q at %s", c.number, c.config, got, want[1], want[0])
			}
		}
	}
}

func TestOnlyLayout0006NeedsAConfig(t *testing.T) {
	for _, name := range names {
		layout, faults := New(name, nil)
		if !strings.HasPrefix(name, "0006") {
			if layout == nil {
				t.Errorf("%s: %v", name, faults)
			}
		} else if layout != nil || len(faults) != 1 || faults[0].Offset != -1 {
			t.Errorf("%s: got %v, want one fault with no place", name, faults)
		}
	}
}

func TestWhatOtherRulesReportGivesNothing(t *testing.T) {
	if layout, faults := New("0005-mutable-head", nil); layout != nil || faults != nil {
		t.Errorf("an extension that is no layout gave %v, %v", layout, faults)
	}
	if layout, faults := build("0004", `[]`); layout != nil || faults != nil {
		t.Errorf("a config that is no object gave %v, %v", layout, faults)
	}
}

func TestSchemasAllowEveryHash(t *testing.T) {
	for algorithm := digest.SHA512; algorithm.IsHash(); algorithm++ {
		for _, number := range []string{"0003", "0004", "0011", "0012"} {
			mustBuild(t, number, fmt.Sprintf(`{"digestAlgorithm": %q, "fallbackDigestAlgorithm": %[1]q}`, algorithm))
		}
	}
}

func FuzzPath(f *testing.F) {
	for _, c := range workedExamples {
		for id := range c.paths {
			f.Add(c.config, id)
		}
	}
	for _, c := range faultyConfigs {
		f.Add(c.config, "../a:b")
	}
	f.Fuzz(func(t *testing.T, config, id string) {
		root := jsondoc.Parse([]byte(config)).Root
		for _, name := range names {
			layout, faults := New(name, root)
			if root.Is(jsondoc.Object) && (layout == nil) == (faults == nil) {
				t.Fatalf("%s: want a layout or faults, got %v and %v", name, layout, faults)
			}
			if layout == nil {
				continue
			}
			path, err := layout.Path(id)
			if err == nil && (path == "." || !fs.ValidPath(strings.ToValidUTF8(path, "?"))) {
				t.Errorf("%s: %q is not a path beneath the root", name, path)
			}
		}
	})
}

func BenchmarkPath(b *testing.B) {
	for _, name := range names {
		layout := mustBuild(b, name, `{"delimiter": ":"}`)
		b.Run(name[:4], func(b *testing.B) {
			for b.Loop() {
				if _, err := layout.Path("druid:gh875jh5489"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
