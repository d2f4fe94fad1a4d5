package layout

import (
	"slices"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// The paths in this file are what gocfl's own layout code gave for these ids and configs.
const (
	arkID     = "ark:/12/a b"
	unusualID = "~doc.1,é…"
	longID    = "ééééééééééééééééééééé" // 21 characters, 42 bytes
)

func TestLayoutsOfGocfl(t *testing.T) {
	const encoded = `{"utfEncode": true, "maxPathSegmentLen": 40, "numberOfFallbackTuples": 3, "fallbackTupleSize": 2}`
	placements{
		{gocflDirectPathName, "", map[string]string{arkID: arkID, "https://example.org/1": "https:/example.org/1"}},
		{gocflCleanPathName, `{"fallbackTupleSize": 0}`, map[string]string{
			arkID: "ark_/12/a b", unusualID: "doc.1,é",
		}},
		{gocflCleanPathName, encoded, map[string]string{
			arkID:    "ark=u003A/12/a=u0020b",
			"=u00zz": "=u003Du00zz",
			longID:   "fallback/2f/f5/51/2f51740c0b0feb3dd45cae0fe8b537f6",
		}},
		{gocflCleanPathName, `{"maxFilenameLen": 41}`, map[string]string{
			longID: "fallback/2f51740c0b0feb3dd45cae0fe8b537f6",
		}},
		{gocflPairtreeName, "", map[string]string{
			arkID: "ar/k+/=1/2=/a^/20/b", unusualID: "~d/o^/63/,1/,^/e9/^2/02/6",
		}},
		{gocflPairtreeName, `{"shortyLength": 3}`, map[string]string{arkID: "ark/+=1/2=a/^20/b"}},
	}.check(t)
}

func TestOfGocflFindsTheLayoutThatWasApplied(t *testing.T) {
	const omitPrefix, cleanFirst = "0006-flat-omit-prefix-storage-layout", `{"exclusion": {"StorageRootPath": [
		["NNNN-direct-clean-path-layout", "0006-flat-omit-prefix-storage-layout", "NNNN-direct-path-layout"]]}}`
	type configs = map[string]string
	for _, c := range []struct {
		about, declared string
		configs         configs
		branches        []string
		name, path      string
	}{
		{
			about: "gocfl's default", declared: gocflDirectPathName, name: gocflCleanPathName, path: "ark_/12/a b",
			configs: configs{
				gocflCleanPathName: "", gocflDirectPathName: "", omitPrefix: "", gocflManagerName: cleanFirst,
			},
		},
		{
			about: "the manager in initial", declared: gocflDirectPathName,
			name: gocflCleanPathName, path: "ark_/12/a b",
			configs: configs{gocflCleanPathName: "", gocflDirectPathName: "", "initial": cleanFirst},
		},
		{
			about: "0011 with gocfl's keys", declared: gocflDirectPathName, name: cleanPathName,
			configs: configs{cleanPathName: `{"utfEncode": true, "fallbackTupleSize": 0}`},
			path:    "ark=u003A/12/a=u0020b",
		},
		{
			about: "direct path", declared: flatDirectName, name: gocflDirectPathName, path: arkID,
			configs: configs{gocflDirectPathName: ""},
		},
		{
			about: "a length that the config has lost", declared: flatDirectName, name: gocflPairtreeName,
			configs: configs{gocflPairtreeName: "{}"}, branches: []string{"ark", "doi", "stray"},
			path: "ark/+=1/2=a/^20/b",
		},
		{
			about: "two in a row", declared: flatDirectName, name: gocflPairtreeName, path: "ar/k_/=1/2=/a^/20/b",
			configs: configs{gocflCleanPathName: "", gocflPairtreeName: ""},
		},
		{
			about: "a broken config", declared: gocflDirectPathName, name: gocflCleanPathName,
			configs: configs{gocflCleanPathName: `{"utfEncode": 1}`},
		},
		{about: "a layout under its own name", declared: cleanPathName, configs: configs{cleanPathName: ""}},
		{about: "an unused directory", declared: omitPrefix, configs: configs{omitPrefix: "", gocflPairtreeName: ""}},
		{about: "no layout declared", configs: configs{flatDirectName: ""}},
	} {
		root := Root{Declared: c.declared, Branches: slices.Values(c.branches)}
		root.Configs = map[string]*jsondoc.Value{}
		for name, config := range c.configs {
			root.Configs[name] = jsondoc.Parse([]byte(config)).Root
		}
		var path string
		name, layout := OfGocfl(root)
		if layout != nil {
			path, _ = layout.Path(arkID)
		}
		if name != c.name || path != c.path {
			t.Errorf("%s: %q puts the id at %q, want %q and %q", c.about, name, path, c.name, c.path)
		}
	}
}
