package lint_test

import (
	"fmt"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

var trackedVersions = []ocfltest.Change{{"a.txt": "alpha\n"}, {"b.txt": "beta\n"}, {"c.txt": "gamma\n"}}

// workTree is a repository whose work tree is the working directory.
type workTree struct{ *gittest.Repo }

// newWorkTree commits a root without a layout in "store", with the objects near/a, near/b and far/c.
func newWorkTree(t *testing.T, initFlags ...string) workTree {
	t.Helper()
	r := workTree{gittest.New(t, initFlags...)}
	t.Chdir(r.Dir)
	r.Write(ocfltest.Tree{".gitattributes": "* -text\n", "store/0=ocfl_1.1": "ocfl_1.1\n"})
	for _, dir := range []string{"near/a", "near/b", "far/c"} {
		r.put("store/"+dir, trackedObject(path.Base(dir), 2))
	}
	r.Commit(nil)
	return r
}

func trackedObject(name string, versions int) ocfltest.Object {
	return ocfltest.NewObject("urn:example:"+name, trackedVersions[:versions]...)
}

func forgedObject(name string) ocfltest.Object {
	return ocfltest.NewObject("urn:example:"+name, ocfltest.Change{"a.txt": "forged\n"}, trackedVersions[1])
}

// put replaces what is in dir.
func (r workTree) put(dir string, object ocfltest.Object) {
	files := ocfltest.Tree{}
	files.Add(dir, object.Tree())
	r.Remove(dir)
	r.Write(files)
}

var staged = lint.Options{Staged: true}

// inEachMode compares the work tree with HEAD before it is staged, once it is, and once it is committed.
func (r workTree) inEachMode(t *testing.T, options lint.Options, objects int, codes string) {
	t.Helper()
	for _, mode := range []struct {
		prepare func()
		since   string
	}{
		{func() {}, "HEAD"},
		{func() { r.Stage(nil) }, ""},
		{func() { r.Commit(nil) }, "HEAD~1"},
	} {
		mode.prepare()
		options.ChangedSince, options.Staged = mode.since, mode.since == ""
		t.Logf("staged: %v, since: %q", options.Staged, options.ChangedSince)
		run(t, options).expect(t, codes).expectObjects(t, objects)
	}
}

func TestChangesAgainstTheBase(t *testing.T) {
	write := func(name, data string) func(workTree) { return func(r workTree) { r.Write(ocfltest.Tree{name: data}) } }
	put := func(dir string, o ocfltest.Object) func(workTree) { return func(r workTree) { r.put(dir, o) } }
	remove := func(name string) func(workTree) { return func(r workTree) { r.Remove(name) } }
	for name, test := range map[string]struct {
		change  func(workTree)
		objects int
		codes   string
	}{
		"nothing":                   {func(workTree) {}, 0, ""},
		"a file outside":            {write("docs/README.md", "Hello"), 0, ""},
		"a root's own document":     {write("store/README.md", "Hello"), 0, ""},
		"a new version":             {put("store/near/a", trackedObject("a", 3)), 1, ""},
		"a new object":              {put("store/far/d", trackedObject("d", 1)), 1, ""},
		"a new object on its own":   {put("elsewhere/d", trackedObject("d", 1)), 1, ""},
		"a log":                     {write("store/near/a/logs/audit", "Seen"), 1, ""},
		"altered content":           {write("store/near/a/v1/content/a.txt", "alphA\n"), 1, "E092"},
		"deleted content":           {remove("store/far/c/v2/content"), 1, "E092"},
		"a stray in an object":      {write("store/near/a/v1/content/stray", ""), 1, "E023"},
		"a stray in the hierarchy":  {write("store/far/stray", ""), 0, "E084"},
		"a deleted inventory":       {remove("store/near/a/inventory.json"), 1, "E063"},
		"a deleted declaration":     {remove("store/0=ocfl_1.1"), 3, "E069"},
		"a rewritten version":       {put("store/near/a", forgedObject("a")), 1, "HIS001"},
		"a head that went back":     {put("store/near/a", trackedObject("a", 1)), 1, "HIS002"},
		"a deleted object":          {remove("store/near/a"), 0, "HIS003"},
		"a deleted branch":          {remove("store/far"), 0, "HIS003"},
		"a deleted store":           {remove("store"), 0, "HIS003 HIS003 HIS003"},
		"another id in one's place": {put("store/near/a", trackedObject("z", 2)), 1, "HIS003"},
		"a moved object":            {func(r workTree) { r.Git("mv", "store/near/a", "store/far/a") }, 1, ""},
		"a moved store":             {func(r workTree) { r.Git("mv", "store", "vault") }, 3, ""},
		"a move that hides a rewrite": {func(r workTree) {
			r.Remove("store/near/a")
			r.put("store/near/z", forgedObject("a"))
		}, 1, "HIS001"},
		"another object with a known id, in another store": {func(r workTree) {
			r.put("store/near/a", trackedObject("a", 3))
			r.put("elsewhere", forgedObject("a"))
		}, 2, ""},
	} {
		t.Run(name, func(t *testing.T) {
			r := newWorkTree(t)
			test.change(r)
			r.inEachMode(t, lint.Options{}, test.objects, test.codes)
		})
	}
}

func TestCopiesOfOneObjectAreFollowedApart(t *testing.T) {
	r := newWorkTree(t, "--object-format=sha256")
	r.put("copies/1", trackedObject("x", 2))
	r.put("copies/2", trackedObject("x", 2))
	r.put("copies/3", forgedObject("x"))
	r.Commit(nil)
	r.Git("mv", "copies", "moved")
	r.inEachMode(t, lint.Options{}, 3, "")

	r.Remove("moved/1")
	r.Write(ocfltest.Tree{"moved/2/logs/audit": "Seen"})
	r.inEachMode(t, lint.Options{}, 1, "HIS003")
}

func TestARegistryReachesItsObjectsAndPropertiesMayBeEdited(t *testing.T) {
	vault := ocfltest.Read(t, "../fixtures/valid/dans-vault")
	r := newWorkTree(t)
	write := func() {
		files := ocfltest.Tree{}
		files.Add("vault", vault)
		r.Write(files)
	}
	write()
	r.Commit(nil)
	vault.Edit("letters/extensions/object-version-properties/object_version_properties.json",
		func(text string) string { return text + "\n" })
	write()
	r.inEachMode(t, lint.Options{}, 1, "")

	vault["extensions/property-registry/config.json"] = `{"extensionName": "property-registry", "propertyRegistry": {}}`
	write()
	r.Stage(nil)
	run(t, staged).expectObjects(t, 2).expectText(t, "vault/letters/", "vault/tides/", "OVP010")
}

func TestOnlyTheNamedPathsCount(t *testing.T) {
	r := newWorkTree(t)
	r.Remove("store/near/a", "store/far/c/v1/content/a.txt")
	r.Stage(nil)
	in := func(names ...string) result { return run(t, lint.Options{Staged: true, Paths: names}) }
	in("store/near/b").expect(t, "")
	in("store/near/a").expect(t, "HIS003")
	in("store/far/c/v1/content/a.txt", r.Path("store/far"), ".gitattributes").expect(t, "E092")
	t.Chdir("store/far")
	if f := in().expect(t, "E092").findings; len(f) > 0 {
		if _, err := os.Stat(f[0].ObjectPath); err != nil {
			t.Errorf("the path is not from the working directory: %v", err)
		}
	}
	in("../..").expect(t, "E092 HIS003").expectText(t, "a: error HIS003")
	for _, name := range []string{"nowhere", t.TempDir(), "s3://bucket/store"} {
		_, err := tryRun(t, lint.Options{Staged: true, Paths: []string{".", name}})
		if err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s gives %v", name, err)
		}
	}
}

func TestTheConfigOnADeletedStore(t *testing.T) {
	for config, codes := range map[string]string{
		"paths: [stores/1]":                    "HIS003",
		"paths: ['stores/*']":                  "HIS003",
		"paths: ['stores/[2-9]']":              "",
		"paths: [stores]\nexclude: [stores/1]": "",
		"ignore: [{code: HIS003, object: 'urn:example:x', reason: Withdrawn}]": "",
	} {
		t.Run(config, func(t *testing.T) {
			r := newWorkTree(t)
			r.put("stores/1", trackedObject("x", 1))
			r.put("stores/2", trackedObject("y", 1))
			r.Commit(ocfltest.Tree{"config.yaml": config})
			r.Remove("stores/1")
			r.inEachMode(t, lint.Options{Config: "config.yaml"}, 0, codes)
		})
	}
}

func TestStagedChecksTheIndexAndNotTheWorkTree(t *testing.T) {
	r := newWorkTree(t)
	r.put("store/near/a", trackedObject("a", 3))
	r.Stage(nil)
	r.Write(ocfltest.Tree{"store/near/a/v1/content/a.txt": "not staged", "store/near/a/untracked": ""})
	run(t, staged).expect(t, "").expectObjects(t, 1)

	const forgotten = "store/near/a/v3/content/c.txt"
	r.Git("rm", "--cached", forgotten)
	run(t, staged).expect(t, "E092").expectText(t, "git add")
	r.Git("add", "-N", forgotten)
	run(t, staged).expect(t, "E092").expectText(t, "git add")

	r.Stage(nil)
	r.put("store/near/a", trackedObject("a", 3))
	run(t, staged).expect(t, "E001 E092")
}

func TestWithoutABaseEverythingIsChecked(t *testing.T) {
	r := newWorkTree(t)
	for _, ref := range []string{strings.Repeat("0", 40), "HEAD~1", "origin/main"} {
		got := run(t, lint.Options{ChangedSince: ref}).expect(t, "").expectObjects(t, 3)
		if got.Partial || !strings.Contains(fmt.Sprint(got.HistoryGaps), ref) {
			t.Errorf("since %s: %+v", ref, got.Summary)
		}
	}
	r.Git("update-ref", "-d", "HEAD")
	run(t, staged).expect(t, "").expectObjects(t, 3)
}

func TestABranchThatMovedOnAndAForcedPush(t *testing.T) {
	r := newWorkTree(t)
	r.Git("branch", "topic")
	r.put("store/near/d", trackedObject("d", 2))
	replaced := r.Commit(nil)
	r.Git("switch", "topic")
	run(t, lint.Options{ChangedSince: "main"}).expect(t, "")
	run(t, lint.Options{ChangedSince: replaced}).expect(t, "HIS003")
	r.put("store/near/d", forgedObject("d"))
	r.Commit(nil)
	run(t, lint.Options{ChangedSince: replaced}).expect(t, "HIS001")
}

func TestABaseThatCannotBeReadIsNoPass(t *testing.T) {
	for _, lost := range []string{"HEAD:store/near/a/inventory.json", "HEAD:store/near/a/v1"} {
		r := newWorkTree(t)
		id := r.Git("rev-parse", lost)
		r.put("store/near/a", forgedObject("a"))
		r.Stage(nil)
		r.Remove(".git/objects/" + id[:2] + "/" + id[2:])
		if got, err := tryRun(t, staged); err == nil && got.Complete {
			t.Errorf("without %s, the run is complete:\n%s", lost, got)
		}
	}
}

func TestContentInGitLFS(t *testing.T) {
	ocfltest.Need(t, "git-lfs")
	r := newWorkTree(t)
	r.Git("lfs", "install", "--local")
	r.put("store/near/d", trackedObject("d", 2))
	r.Stage(ocfltest.Tree{".gitattributes": "* -text\nstore/near/d/*/content/** filter=lfs\n"})
	run(t, staged).expect(t, "")
	r.Remove(".git/lfs/objects")
	run(t, staged).expect(t, "")
	r.Write(ocfltest.Tree{"store/near/d/v1/content/a.txt": "alphA\n"})
	r.Remove("store/near/d/v2/content/b.txt")
	run(t, staged).expect(t, "RUN003 RUN003")
}

func TestGIT001(t *testing.T) {
	r := newWorkTree(t)
	r.Git("rm", ".gitattributes")
	r.put("store/near/a", trackedObject("a", 3))
	r.put("store/near/b", trackedObject("b", 3))
	r.inEachMode(t, lint.Options{}, 2, "GIT001")
	run(t, lint.Options{}).expect(t, "")
	run(t, lint.Options{ChangedSince: "none"}).expect(t, "GIT001").expectText(t, "another machine")

	const line = "store/** -text -filter -ident -working-tree-encoding"
	r.Git("config", "core.autocrlf", "input")
	r.put("store/near/d", ocfltest.NewObject("urn:example:d", ocfltest.Change{"dos.txt": "one\r\n"}))
	r.Stage(nil)
	run(t, staged).expect(t, "E092 GIT001").expectText(t, line, "core.autocrlf is input", "line endings")
	r.Write(ocfltest.Tree{".gitattributes": line + "\n"})
	r.Git("add", "--renormalize", "store")
	run(t, staged).expect(t, "GIT001")
	r.Git("add", ".gitattributes")
	run(t, staged).expect(t, "")

	r.put("store/near/e", ocfltest.NewObject("urn:example:e", ocfltest.Change{".gitattributes": "* text=auto\n"}))
	r.Stage(nil)
	run(t, staged).expect(t, "GIT001").
		expectText(t, "text=auto", "store/near/e/v1/content/.gitattributes overrides", ".git/info/attributes")
}

func TestGIT001WhenOnlyTheAttributesChange(t *testing.T) {
	r := newWorkTree(t)
	r.put("apart", trackedObject("x", 1))
	r.Commit(nil)
	r.Write(ocfltest.Tree{".gitattributes": "* -text\nb.txt text\n", "docs/.gitattributes": "* text\n"})
	r.inEachMode(t, lint.Options{}, 0, "GIT001")
	r.Write(ocfltest.Tree{".gitattributes": ""})
	r.Stage(nil)
	run(t, staged).expect(t, "GIT001 GIT001")
	r.inEachMode(t, paths("apart"), 0, "GIT001")
}

func TestGIT002(t *testing.T) {
	r := newWorkTree(t)
	r.put("store/near/d", ocfltest.NewObject("urn:example:d", ocfltest.Change{"a.log": "1", "b": "2"}))
	r.Stage(ocfltest.Tree{
		".gitignore": "*.log\nlogs/\n", "store/near/d/logs/audit": "", "store/notes.log": "", "outside.log": "",
	})
	run(t, staged).expect(t, "E092 GIT002 GIT002 GIT002").
		expectText(t, "store/near/d/logs/audit: warning", `"logs/" in .gitignore:2`, "store/notes.log")
	run(t, lint.Options{ChangedSince: "HEAD"}).expect(t, "GIT002 GIT002 GIT002")
	r.Git("add", "--force", "store")
	run(t, staged).expect(t, "")
}

func TestGIT003(t *testing.T) {
	r := workTree{gittest.New(t)}
	t.Chdir(r.Dir)
	r.Write(ocfltest.Root(trackedObject("a", 1)))
	r.Stage(ocfltest.Tree{".github/workflows/check.yml": "on: push\n", ".gitattributes": "* -text\n"})
	run(t, lint.Options{}).expect(t, "GIT003").expectText(t, ".git and .github")
	run(t, staged).expect(t, "GIT003").expectObjects(t, 1)

	r = workTree{gittest.New(t)}
	t.Chdir(r.Dir)
	r.Stage(trackedObject("a", 1).Tree())
	run(t, lint.Options{}).expect(t, "GIT003")
	run(t, staged).expect(t, "GIT001").expectText(t, ".git/info/attributes: * -text")
}

func TestANewObjectRepeatsAnUnchangedID(t *testing.T) {
	for _, copied := range []string{"store/far/a-copy", "store/near/z-copy"} {
		t.Run(copied, func(t *testing.T) {
			r := newWorkTree(t)
			r.put(copied, trackedObject("a", 1))
			r.inEachMode(t, lint.Options{}, 1, "E037")
		})
	}
	t.Run("older duplicates are not this change's", func(t *testing.T) {
		r := newWorkTree(t)
		r.put("store/far/a-copy", trackedObject("a", 1))
		r.Commit(nil)
		r.put("store/far/d", trackedObject("d", 1))
		r.inEachMode(t, lint.Options{}, 1, "")
	})
}
