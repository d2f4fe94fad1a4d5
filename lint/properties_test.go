package lint_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

const (
	propertiesFile = "/extensions/object-version-properties/object_version_properties.json"
	registryFile   = "extensions/property-registry/config.json"
)

var objectA = ocfltest.ObjectPath("urn:a")

// rootWithProperties has an object with properties in its three versions, and one without any.
func rootWithProperties() ocfltest.Tree {
	versions := []ocfltest.Change{{"a.txt": "1"}, {"a.txt": "2"}, {"a.txt": "3"}}
	root := ocfltest.Root(ocfltest.NewObject("urn:a", versions...), ocfltest.NewObject("urn:b", versions[0]))
	root.PutWithSidecar(objectA+propertiesFile, "sha512", `{
		"v1": {"size": 9, "packaging-format": "Plain/1"},
		"v2": {"size": 10.0, "tags": ["x", "y"], "version": "2"},
		"v3": {"size": -1, "gone": {"reason": "=1+1", "when": "a\tb"}}}`)
	root[registryFile] = `{"extensionName": "property-registry", "propertyRegistry": {
		"size": {"type": "number"}, "packagingFormat": {"type": "string"}, "tags": {"type": "array"},
		"gone": {"type": "object", "properties": {"reason": {"type": "string"}}}}}`
	return root
}

type answer struct {
	out, leftOut     string
	failed, complete bool
	err              error
}

func searchProperties(t *testing.T, options lint.Options, search lint.PropertiesOptions) (a answer) {
	t.Helper()
	var out bytes.Buffer
	summary, err := lint.Properties(t.Context(), options, search, &out, func(line string) { a.leftOut += line + "\n" })
	a.out, a.failed, a.complete, a.err = out.String(), summary.Failed, summary.Complete, err
	return a
}

// versions returns the rows of an answer in JSON as "a1 a2".
func (a answer) versions(t *testing.T) string {
	t.Helper()
	var rows []struct{ Object, Version string }
	if err := json.Unmarshal([]byte(a.out), &rows); err != nil || a.err != nil {
		t.Fatalf("%v, %v in:\n%s", a.err, err, a.out)
	}
	var names []string
	for _, row := range rows {
		names = append(names, strings.TrimPrefix(row.Object, "urn:")+row.Version[1:])
	}
	slices.Sort(names)
	return strings.Join(names, " ")
}

func TestPropertiesSelectsVersions(t *testing.T) {
	dir := rootWithProperties().TempDir(t)
	for _, c := range []struct{ version, where, want string }{
		{"head", "", "a3 b1"},
		{"v002", "", "a2"},
		{"v9", "", ""},
		{"all", "size>9", "a2"},
		{"all", "size>=9 size<10", "a1"},
		{"all", "size=1e1", "a2"},
		{"all", "size!=9", "a2 a3 b1"},
		{"all", "size size!=9", "a2 a3"},
		{"all", "!size", "b1"},
		{"all", "gone.reason", "a3"},
		{"all", `gone.reason="=1+1"`, "a3"},
		{"all", "tags=y", "a2"},
		{"all", "packagingFormat<Q", "a1"},
	} {
		search := lint.PropertiesOptions{Version: c.version, Where: strings.Fields(c.where), Format: "json"}
		got := searchProperties(t, paths(dir), search)
		if versions := got.versions(t); versions != c.want || got.leftOut != "" || got.failed || !got.complete {
			t.Errorf("%s %s: got %q (%+v), want %q", c.version, c.where, versions, got, c.want)
		}
	}
}

func TestPropertiesRefusesWhatCannotMatch(t *testing.T) {
	dir := rootWithProperties().TempDir(t)
	for where, want := range map[string]string{
		"sise":       `the nearest is "size"`,
		"gone.reson": `the nearest is "gone.reason"`,
		"colour":     "it has: size, packagingFormat",
		"size>1GB":   "size is a number",
		"gone=1":     "gone is an object",
		"size=>1":    "is not NAME",
		"!size=1":    "is not NAME",
		"":           "is not NAME",
	} {
		got := searchProperties(t, paths(dir), lint.PropertiesOptions{Where: []string{where}, Format: "json"})
		if got.err == nil || !strings.Contains(got.err.Error(), want) || got.out != "" {
			t.Errorf("%q: got %+v, want only an error with %q", where, got, want)
		}
	}
}

func TestPropertiesFormats(t *testing.T) {
	options := lint.Options{Paths: []string{rootWithProperties().TempDir(t)}, IDs: []string{"urn:a"}}
	for format, want := range map[string]string{
		"text": "urn:a\tv1\tsize=9\tpackaging-format=Plain/1\n" +
			"urn:a\tv2\tsize=10.0\ttags=[\"x\",\"y\"]\tversion=2\n" +
			"urn:a\tv3\tsize=-1\tgone.reason==1+1\tgone.when=a\\tb\n",
		"json": `[
  {"object":"urn:a","version":"v1","properties":{"size":9,"packaging-format":"Plain/1"}},
  {"object":"urn:a","version":"v2","properties":{"size":10.0,"tags":["x","y"],"version":"2"}},
  {"object":"urn:a","version":"v3","properties":{"size":-1,"gone":{"reason":"=1+1","when":"a\tb"}}}
]
`,
		"csv": "object,version,size,packagingFormat,tags,gone.reason,packaging-format,properties.version,gone.when\n" +
			"urn:a,v1,9,,,,Plain/1,,\n" +
			`urn:a,v2,10.0,,"[""x"",""y""]",,,2,` + "\n" +
			"urn:a,v3,-1,,,'=1+1,,,a\tb\n",
	} {
		if got := searchProperties(t, options,
			lint.PropertiesOptions{Version: "all", Format: format}); got.out != want {
			t.Errorf("%s: got %v and\n%s\nwant\n%s", format, got.err, got.out, want)
		}
	}
}

func TestPropertiesNamesWhatItLeavesOut(t *testing.T) {
	file := objectA + propertiesFile
	for want, edit := range map[string]ocfltest.Edit{
		"does not match its sidecar":   ocfltest.Put(file, `{"v3": {}}`),
		"has no usable sidecar":        ocfltest.Remove(file + ".sha512"),
		"it has no file extensions/":   ocfltest.Remove(file),
		"is not a well-formed":         ocfltest.Rewrite(file, "{"),
		`has the key "v3" twice`:       ocfltest.Rewrite(file, `{"v3": {}, "v3": {}}`),
		"no usable entry for v3":       ocfltest.Rewrite(file, `{"v1": {}}`),
		"inventory.json has no usable": ocfltest.Remove(objectA + "/inventory.json.sha512"),
		"inventory.json is malformed":  ocfltest.Rewrite(objectA+"/inventory.json", `{"id": "urn:a"}`),
	} {
		dir := rootWithProperties().With(edit).TempDir(t)
		got := searchProperties(t, paths(dir), lint.PropertiesOptions{Format: "json"})
		if got.versions(t) != "b1" || !got.failed || !strings.HasPrefix(got.leftOut, "urn:a (") ||
			!strings.Contains(got.leftOut, want) {
			t.Errorf("%s: got %+v", want, got)
		}
	}
	if got := searchProperties(t, paths(t.TempDir()), lint.PropertiesOptions{}); !got.failed || got.leftOut == "" {
		t.Errorf("an empty mount point gave %+v", got)
	}
}

func TestPropertiesReadsNoContentAndMissesNoFailure(t *testing.T) {
	options, search := paths(rootWithProperties().TempDir(t)), lint.PropertiesOptions{Format: "json"}
	options.Jobs = 1
	var spy storetest.Spy
	searchProperties(t, options.WithStorage(spy.Wrap), search)
	for _, call := range spy.Calls() {
		if strings.Contains(call.Path, "/v1") {
			t.Errorf("%+v looks into a version", call)
		}
		spy := storetest.Spy{Before: func(other storetest.Call) error {
			if other.Op == call.Op && other.Path == call.Path {
				return errors.New("input/output error")
			}
			return nil
		}}
		got := searchProperties(t, options.WithStorage(spy.Wrap), search)
		if got.failed || got.versions(t) != "a3 b1" && (got.complete || got.leftOut == "") {
			t.Errorf("after a failed %+v: %+v", call, got)
		}
	}
}

func TestPropertiesIgnoresThePolicyInTheConfig(t *testing.T) {
	const config = "bags: true\nselect: [BAG, RUN007]\nfail-on: note\nignore: [{code: BAG001, reason: old}]\n"
	t.Chdir(ocfltest.Tree{"a.yaml": config, "b.yaml": "bags: true\nselect: [BAG]\n"}.TempDir(t))
	rootWithProperties().Write(t, "store")
	for _, file := range []string{"a.yaml", "b.yaml"} {
		options := lint.Options{Paths: []string{"store"}, Config: file}
		got := searchProperties(t, options, lint.PropertiesOptions{Format: "json"})
		if got.versions(t) != "a3 b1" || got.failed {
			t.Errorf("%s: got %+v", file, got)
		}
	}
}
