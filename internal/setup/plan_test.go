package setup_test

import (
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/setup"
)

type files = ocfltest.Tree

const (
	protection   = " -text -filter -ident -working-tree-encoding\n"
	hooksFile    = ".pre-commit-config.yaml"
	workflowFile = ".github/workflows/ocfl-lint.yml"
)

var (
	object = ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "alpha\n"})
	root   = ocfltest.Root(object)
)

// with returns the files, and a store at each of the paths.
func with(others, store files, dirs ...string) files {
	all := files{}
	maps.Copy(all, others)
	for _, dir := range dirs {
		all.Add(dir, store)
	}
	return all
}

// inRepository makes a repository with these files the working directory.
func inRepository(t *testing.T, tree files) *gittest.Repo {
	t.Helper()
	r := gittest.New(t)
	r.Write(tree)
	t.Chdir(r.Dir)
	return r
}

// initialize applies a plan, checks that a second one is empty, and returns the first one's notes.
func initialize(t *testing.T) string {
	t.Helper()
	plan, err := setup.NewPlan(t.Context(), "v1.2.3")
	if err == nil {
		err = plan.Apply(func(*setup.Edit) {})
	}
	if err != nil {
		t.Fatal(err)
	}
	if again, err := setup.NewPlan(t.Context(), "v1.2.3"); err != nil || len(again.Edits) > 0 {
		t.Fatalf("a second run gives %v, and edits: %+v", err, again)
	}
	return strings.Join(slices.Concat(plan.Notes, plan.Next), "\n")
}

// read returns "" for a file that is absent.
func read(file string) string {
	data, _ := os.ReadFile(file)
	return string(data)
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("want %q in:\n%s", word, text)
		}
	}
}

func TestTheConfigAndTheAttributes(t *testing.T) {
	withAttributes := ocfltest.NewObject("urn:example:2", ocfltest.Change{".gitattributes": "* text\n"})
	for name, test := range map[string]struct {
		tree                    files
		paths, attributes, note string
	}{
		"no store":      {nil, ".", "", "No OCFL store"},
		"two roots":     {with(nil, root, "a", "b/c"), "a b/c", "a/**" + protection + "b/c/**" + protection, ""},
		"awkward names": {with(nil, root, "123", "[x]"), "123 [x]", "123/**" + protection + `\[x]/**` + protection, ""},
		"objects":       {with(nil, object.Tree(), "data/1", "data/more/2"), "data", "data/**" + protection, ""},
		"one object":    {with(nil, object.Tree(), "letters"), ".", "letters/**" + protection, ""},
		"a root on top": {root, ".", "*" + protection, "inside the storage root"},
		"protected":     {with(files{".gitattributes": "* -text\n"}, root, "a"), "a", "* -text\n", ""},
		"no last newline": {
			with(files{".gitattributes": "* text=auto"}, root, "a"), "a", "* text=auto\na/**" + protection, "",
		},
		"an ignored store": {
			with(files{".gitignore": "tmp/\n"}, root, "a", "tmp/b"), "a", "a/**" + protection, "tmp/b is left out",
		},
		"an ignored file": {with(files{".gitignore": "*.txt\n"}, root, "a"), "a", "a/**" + protection, "GIT002"},
		"attributes as content": {
			with(nil, ocfltest.Root(withAttributes), "a"), "a", "a/**" + protection, "each clone needs",
		},
	} {
		t.Run(name, func(t *testing.T) {
			inRepository(t, test.tree)
			wantWords(t, initialize(t), test.note)
			written, err := config.Load(".ocfl-lint.yaml")
			if err != nil {
				t.Fatal(err)
			}
			if paths, err := written.Targets(); strings.Join(paths, " ") != test.paths {
				t.Errorf("the paths are %q (%v), want %q", paths, err, test.paths)
			}
			if got := read(".gitattributes"); got != test.attributes {
				t.Errorf("the attributes are %q, want %q", got, test.attributes)
			}
		})
	}
}

func TestWhatIsThereIsKept(t *testing.T) {
	kept := files{
		".ocfl-lint.yml":           "paths: [a]\n",
		".github/workflows/ci.yml": "jobs: {a: {steps: [{uses: ocfl-lint/ocfl-lint@v1.0.0}]}}\n",
		hooksFile:                  "repos: [{repo: x, hooks: [{id: ocfl-lint-system}, {id: end-of-file-fixer}]}]\n",
	}
	r := inRepository(t, with(kept, root, "a", "b"))
	r.Git("config", "core.autocrlf", "input")
	r.Commit(nil)
	wantWords(t, initialize(t), "b is not checked", "end-of-file-fixer rewrites", "--renormalize")
	if changed := r.Git("status", "--porcelain"); changed != "?? .gitattributes" {
		t.Errorf("the changes are %q", changed)
	}
}

func TestTheHookJoinsAnyListOfRepos(t *testing.T) {
	const other = "- repo: meta\n  hooks:\n  - id: identity\n"
	for name, before := range map[string]string{
		"empty":             "",
		"only a comment":    "# none yet",
		"no list":           "fail_fast: true\n",
		"no value":          "repos:\nfail_fast: true\n",
		"an empty list":     "repos: [] # none yet\nfail_fast: true\n",
		"not indented":      "---\nrepos: # ours\n# first\n" + other + "ci: {}\n",
		"indented":          "repos:\n    -   repo: meta\n        hooks: [{id: identity}]",
		"from Windows":      "\ufeff" + strings.ReplaceAll("repos:\n"+other, "\n", "\r\n"),
		"between brackets":  "repos: [{repo: meta, hooks: [{id: identity}]}]\n",
		"brackets on lines": "{\n  \"repos\": [\n  ]\n}\n",
	} {
		t.Run(name, func(t *testing.T) {
			inRepository(t, files{hooksFile: before})
			initialize(t)
			after := read(hooksFile)
			var parsed struct{ Repos []struct{ Rev string } }
			err := yaml.Unmarshal([]byte(after), &parsed)
			if err != nil || len(parsed.Repos) != 1+strings.Count(before, "meta") || parsed.Repos[0].Rev != "v1.2.3" {
				t.Errorf("%v in:\n%s", err, after)
			}
			isSeparator := func(r rune) bool { return strings.ContainsRune(" \n[]", r) }
			wantWords(t, after, strings.FieldsFunc(before, isSeparator)...)
			if crlf := strings.Count(after, "\r\n"); crlf > 0 && crlf != strings.Count(after, "\n") {
				t.Errorf("the line endings are mixed: %q", after)
			}
		})
	}
}

func TestASubdirectoryWithLFSAndASubmodule(t *testing.T) {
	inner := gittest.New(t)
	inner.Commit(with(nil, root, "store"))
	r := inRepository(t, with(files{".gitattributes": "*.tif filter=lfs\n"}, root, "my, data/store"))
	r.Git("submodule", "add", inner.Dir, "my, data/vault")
	t.Chdir("my, data")
	wantWords(t, initialize(t), "vault is a repository of its own")
	wantWords(t, read(".ocfl-lint.yaml"), "- store\n", "- vault/store\n")
	t.Chdir(r.Dir)
	wantWords(t, read(".gitattributes"), `"my, data/store/**" -text -ident`)
	wantWords(t, read(hooksFile), `args: [--config, "my, data/.ocfl-lint.yaml"]`)
	wantWords(t, read(workflowFile), "@v1.2.3\n", "lfs: true", "submodules: recursive", `working-directory: "my, data"`)
	if out, err := exec.Command(ocfltest.Need(t, "actionlint"), workflowFile).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}

func TestOutsideGitOnlyTheConfigIsWritten(t *testing.T) {
	tree := with(nil, root, "store")
	t.Chdir(tree.TempDir(t))
	wantWords(t, initialize(t), "Nothing is set up for git")
	if after := ocfltest.Read(t, "."); len(after) != len(tree)+1 || after[".ocfl-lint.yaml"] == "" {
		t.Errorf("the files are %q", after.Paths())
	}
}

func TestNothingIsWrittenIntoAnObject(t *testing.T) {
	r := inRepository(t, object.Tree())
	r.Commit(nil)
	wantWords(t, initialize(t), ".ocfl-lint.yaml is not written", "GIT003", "each clone needs")
	if changed := r.Git("status", "--porcelain"); changed != "?? .github/" {
		t.Errorf("the changes are %q", changed)
	}
}

func TestWhatCannotBeSetUpIsRefused(t *testing.T) {
	for words, prepare := range map[string]func(*testing.T, *gittest.Repo){
		"inside the store":    func(t *testing.T, _ *gittest.Repo) { t.Helper(); t.Chdir("store/extensions") },
		"cannot add the hook": func(_ *testing.T, r *gittest.Repo) { r.Write(files{hooksFile: "repos: ["}) },
		"form is unusual":     func(_ *testing.T, r *gittest.Repo) { r.Write(files{hooksFile: "{}"}) },
		"not a regular file":  func(_ *testing.T, r *gittest.Repo) { r.Write(files{hooksFile + "/a": ""}) },
		"unknown key":         func(_ *testing.T, r *gittest.Repo) { r.Write(files{".ocfl-lint.yaml": "path: a"}) },
	} {
		t.Run(words, func(t *testing.T) {
			prepare(t, inRepository(t, with(nil, root, "store")))
			if _, err := setup.NewPlan(t.Context(), "main"); err == nil || !strings.Contains(err.Error(), words) {
				t.Errorf("got %v", err)
			}
		})
	}
}
