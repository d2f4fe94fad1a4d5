package lint_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

func TestFaultsPastTheLimitPassOnlyIfIgnored(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes half a million faults")
	}
	absolute := make([]string, 500_001)
	for i := range absolute {
		absolute[i] = fmt.Sprintf(`"/%d"`, i)
	}
	tree := ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "a"}).Tree()
	tree.ReplaceInInventories("", `"a.txt"`, strings.Join(absolute, ","))
	options := paths(tree.TempDir(t))
	if r := run(t, options); r.Complete || r.Errors != 500_001 || !strings.Contains(r.codes(), "RUN002") {
		t.Errorf("the summary is %+v", r.Summary)
	}
	options.Ignore = []string{"E053"}
	run(t, options).expect(t, "")
}

func TestUnmatchedEntryNeedsAllOfTheConfigsPaths(t *testing.T) {
	tree := ocfltest.Tree{"config.yaml": "paths: [one, two]\nignore: [{code: E001, reason: Known}]\n"}
	for _, name := range []string{"one", "two"} {
		tree.Add(name, ocfltest.NewObject("urn:example:"+name, ocfltest.Change{"a.txt": "a"}).Tree())
	}
	dir := tree.TempDir(t)
	for path, want := range map[string]string{"one": "", ".": "RUN007"} {
		run(t, lint.Options{Paths: []string{filepath.Join(dir, path)}, Config: filepath.Join(dir, "config.yaml")}).
			expect(t, want)
	}
}

func TestSmallFilesStaySmallJobs(t *testing.T) {
	const registry = "store/extensions/property-registry/config.json"
	deepKey := `{"` + strings.Repeat("k", 10_000) + `": [`
	runScenarios(t, []scenario{
		{"misplaced values", "RUN002", editing(func(tree ocfltest.Tree) {
			tree.Replace("store/a/v1/inventory.json", `"one.txt"`, strings.Repeat("1,", ocfl.MaxCostlyParts)+"1")
		})},
		{"values for a schema", "RUN002", writing(registry, `{"x": [`+strings.Repeat("1,", 200_000)+"1]}")},
		{"paths for a schema", "RUN002", writing(registry, deepKey+strings.Repeat("1,", 2000)+"1]}")},
	})
}

func TestALongNameIsNotQuotedWhole(t *testing.T) {
	long := strings.Repeat("x", 1<<20)
	longNames := andThen(inInventories("urn:example:a", "urn:"+long), inInventories(`"one.txt"`, `"/`+long+`"`))
	got := scenario{codes: "E053", arrange: longNames}.run(t)
	if f := got.findings[0]; len(f.Message)+len(f.Object) > 2000 {
		t.Errorf("the message has %d bytes, and the id %d", len(f.Message), len(f.Object))
	}
}

func TestLookalikesAreFoundInEachDirectory(t *testing.T) {
	files := ocfltest.Change{"A/x": "1", "a/y": "2", "a/Y": "3", "a/z/k": "4", "a.txt": "5", "b/y": "6"}
	inventory := ocfltest.Tree{"inventory.json": ocfltest.NewObject("urn:example:a", files).Tree()["inventory.json"]}
	run(t, paths(inventory.TempDir(t)+"/inventory.json")).expect(t, "POR001 POR001").
		expectText(t, `/A" and "v1/content/a"`, `a/Y" and "v1/content/a/y"`)
}
