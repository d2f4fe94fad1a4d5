package lint_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

func TestFaultsPastTheLimitNeverPass(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes half a million faults")
	}
	absolute := make([]string, 500_001)
	for i := range absolute {
		absolute[i] = fmt.Sprintf(`"/%d"`, i)
	}
	tree := ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "a"}).Tree()
	tree.ReplaceInInventories("", `"a.txt"`, strings.Join(absolute, ","))
	r := run(t, lint.Options{Paths: []string{tree.TempDir(t)}, Ignore: []string{"E053"}}).expect(t, "RUN002")
	if r.Complete || r.Suppressed != 500_000 {
		t.Errorf("the summary is %+v", r.Summary)
	}
}

func TestUnmatchedEntryNeedsAllOfTheConfigsPaths(t *testing.T) {
	tree := ocfltest.Tree{"config.yaml": "paths: [one, two]\nignore: [{code: E001, reason: Known}]\n"}
	for _, name := range []string{"one", "two"} {
		tree.Add(name, ocfltest.NewObject("urn:example:"+name, ocfltest.Change{"a.txt": "a"}).Tree())
	}
	dir := tree.TempDir(t)
	for path, want := range map[string]string{"one": "", ".": "RUN007"} {
		run(t, lint.Options{Paths: []string{filepath.Join(dir, path)}, Config: filepath.Join(dir, "config.yaml")}).expect(t, want)
	}
}
