package config_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestGlobsStartAtTheConfigFile(t *testing.T) {
	for _, test := range []struct {
		glob, path string // the working directory is project/sub
		want       bool
	}{
		{"store/old", "../store/old", true},
		{"store/old", "../store/old/v1/content/a", true},
		{"./store/old/", "../store/old/v1", true},
		{"store/old", "../store/older", false},
		{"store/old", "store/old", false},
		{"sub/old", "old", true},
		{"store/*/old", "../store/a/old/inventory.json", true},
		{"store/*/old", "../store/a/b/old", false},
		{"**/old/**", "../store/a/b/old", true},
		{"**/*.{tif,jpg}", "a/b.jpg", true},
		{"**/project", "../store", false},
		{"store/[1]", "../store/[1]/a", true},
		{"store", "TOP/project/store/a", true},
		{".", "../store", true},
		{".", "../../other", false},
		{"*/other", "../../other", false},
		{"../other", "../../other/a", true},
		{"**/old", "../../other/old", true},
		{"TOP/other/*", "../../other/a/b", true},
		{"s3://bucket/old/", "s3://bucket/old/a", true},
		{"s3://bucket/old", "s3://bucket/older", false},
		{"**/old", "s3://bucket/old/a", true},
		{"*", "s3://bucket/old", false},
	} {
		top := enter(t, ocfltest.Tree{"project/sub/file": ""})
		place := strings.NewReplacer("TOP", filepath.ToSlash(top))
		ocfltest.Tree{"project/" + name: "exclude: ['" + place.Replace(test.glob) + "']"}.Write(t, top)
		t.Chdir("project/sub")
		if got := mustLoad(t, "../"+name).Excludes(place.Replace(test.path)); got != test.want {
			t.Errorf("%q covers %q: %v", test.glob, test.path, got)
		}
	}
}

func TestGlobsHoldWhenTheProjectIsReachedThroughALink(t *testing.T) {
	top := enter(t, ocfltest.Tree{"project/" + name: "exclude: [old]"})
	if err := os.Symlink("project", "link"); err != nil {
		t.Skip(err)
	}
	t.Chdir(filepath.Join(top, "link"))
	resolved, _ := filepath.EvalSymlinks(filepath.Join(top, "project"))
	if c := mustLoad(t, name); !c.Excludes("old") || !c.Excludes(filepath.Join(resolved, "old")) {
		t.Error("one spelling of the path is not covered")
	}
}

func TestTargets(t *testing.T) {
	enter(t, ocfltest.Tree{
		"p[1]/" + name:      "paths: ['stores/*', 'odd[2]', ., ../beside, 's3://bucket/a*']",
		"p[1]/gone.yaml":    "paths:\n- stores\n- moved/*\n",
		"p[1]/stores/b/f":   "",
		"p[1]/stores/a/f":   "",
		"p[1]/odd[2]/f":     "",
		"beside/0=ocfl_1.1": "",
	})
	t.Chdir("p[1]/stores")
	got, err := mustLoad(t, "../"+name).Targets()
	if want := []string{"a", "b", "../odd[2]", "..", "../../beside", "s3://bucket/a*"}; err != nil ||
		!slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := mustLoad(t, "../gone.yaml").Targets(); err == nil ||
		!strings.HasPrefix(err.Error(), "../gone.yaml:3: nothing") {
		t.Errorf("a path that names nothing gives %v", err)
	}
}
