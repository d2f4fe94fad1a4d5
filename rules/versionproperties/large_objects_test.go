package versionproperties_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/largeobjects"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/ruletest"
)

func TestLargeObjects(t *testing.T) {
	const (
		file     = "extensions/object-version-properties/object_version_properties.json"
		registry = `{"extensionName": "property-registry", "propertyRegistry": {"external-large-objects": {
			"description": "", "type": "object", "properties": {
				"checksum-algorithm": {"description": "", "type": "string", "required": true},
				"lobs": {"description": "", "type": "array", "required": true}}}}}`
		published = "dans-revision: published\n"
	)
	name, object := ocfltest.Digest("sha1", "film"), ocfltest.ObjectPath("urn:example:1")
	root := ocfltest.Root(ocfltest.NewObject("urn:example:1", ocfltest.Change{"a": "1"}, ocfltest.Change{"a": "2"}))
	entry := `{"external-large-objects": {"checksum-algorithm": "sha1", "lobs": ["` + name + `"]}}`
	root.PutWithSidecar(object+"/"+file, "sha512", "{\n\"v1\": "+entry+",\n\"v2\": "+entry+"}")
	edit := func(from, to string) ocfltest.Edit { return ocfltest.Replace(object+"/"+file, from, to) }
	noList := ocfltest.All(ocfltest.Put("extensions/property-registry/config.json", registry),
		ocfltest.Rewrite(object+"/"+file,
			`{"v1": {"external-large-objects": {"checksum-algorithm": "sha1"}}, "v2": {}}`))
	sound := ocfltest.Tree{"bucket/a/" + name: "film"}

	for _, c := range []struct {
		ruletest.Case
		place    ocfltest.Tree
		noFixity bool
	}{
		{Case: ruletest.Case{Name: "sound"}, place: sound},
		{Case: ruletest.Case{Name: "in capitals", Edit: edit(name, strings.ToUpper(name))}, place: sound},
		{
			Case:  ruletest.Case{Name: "with an extension"},
			place: ocfltest.Tree{name + ".mkv": "film", name + ".md5": "x"},
		},
		{
			Case:  ruletest.Case{Name: "missing", Want: []string{"OVP016 ...json:2:...of v1 and v2 is not in"}},
			place: ocfltest.Tree{"other": "film"},
		},
		{Case: ruletest.Case{Name: "missing, with no fixity", Want: []string{"OVP016 ...mounted?"}}, noFixity: true},
		{
			Case:  ruletest.Case{Name: "changed", Want: []string{"OVP016 ...has changed: its sha1 digest is"}},
			place: ocfltest.Tree{name: "filM"},
		},
		{Case: ruletest.Case{Name: "changed, with no fixity"}, place: ocfltest.Tree{name: "filM"}, noFixity: true},
		{
			Case: ruletest.Case{Name: "one of two has changed",
				Want: []string{"OVP016 ...intact copy is at ...bucket/a/"}},
			place: sound.With(ocfltest.Put("old/"+name, "")),
		},
		{
			Case: ruletest.Case{Name: "perhaps in a broken archive",
				Want: []string{"RUN001 ...1.zip could not be searched"}},
			place: ocfltest.Tree{"1.zip": "junk"},
		},
		{Case: ruletest.Case{Name: "found beside a broken archive"}, place: sound.With(ocfltest.Put("1.zip", "junk"))},
		{
			Case: ruletest.Case{Name: "no digest", Edit: edit(name, "../a"),
				Want: []string{"OVP016 ...not a digest in sha1"}},
		},
		{Case: ruletest.Case{
			Name: "an unknown algorithm", Edit: edit("sha1", "tiger"),
			Want: []string{"OVP016 ...of v1", "OVP016 ...of v2"},
		}},
		{
			Case: ruletest.Case{Name: "no list", Edit: edit("lobs", "lob"),
				Want: []string{"OVP016 ...malformed", "OVP016"}},
		},
		{Case: ruletest.Case{Name: "that under a registry", Edit: noList, Config: published, Want: []string{"OVP011"}}},
		{Case: ruletest.Case{
			Name: "that hidden", Edit: noList, Config: published + "select: [OVP016]", Want: []string{"RUN005"},
		}},
		{Case: ruletest.Case{
			Name: "hidden broken properties", Edit: edit("{\n", "["), Config: "select: [OVP016]",
			Want: []string{"RUN005"},
		}},
	} {
		c.Modes = []engine.Mode{largeobjects.Mode(filepath.ToSlash(c.place.TempDir(t)))}
		c.Settings = func(s *engine.Settings) { s.NoFixity = c.noFixity }
		ruletest.Run(t, root, []ruletest.Case{c.Case})
	}
}
