package lint_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

var threeVersions = []ocfltest.Change{
	{"one.txt": "one\n", "dir/two.txt": "two\n"},
	{"three.txt": "three\n"},
	{"one.txt": ocfltest.Removed},
}

// twoObjects returns a sound root without a layout, with objects at "a" and "b".
func twoObjects() ocfltest.Tree {
	tree := ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	tree.Add("a", ocfltest.NewObject("urn:example:a", threeVersions...).Tree())
	tree.Add("b", ocfltest.NewObject("urn:example:b", ocfltest.Change{"b.txt": "b\n"}).Tree())
	return tree
}

// testSetup is a scenario's test, with the options that it will run with.
type testSetup struct {
	t *testing.T
	lint.Options
}

// arrangement changes the files in the working directory, or the options.
type arrangement func(*testSetup)

func andThen(steps ...arrangement) arrangement {
	return func(s *testSetup) {
		for _, step := range steps {
			step(s)
		}
	}
}

func writing(name, data string) arrangement {
	return func(s *testSetup) { ocfltest.Tree{name: data}.Write(s.t, ".") }
}

func deleting(name string) arrangement {
	return func(s *testSetup) { succeeds(s.t, os.RemoveAll(name)) }
}

// growing makes a sparse file.
func growing(name string, size int64) arrangement {
	return func(s *testSetup) { succeeds(s.t, os.Truncate(name, size)) }
}

// linking moves something out of the store, and leaves a link to it.
func linking(link func(target, name string) error, name string) arrangement {
	return func(s *testSetup) {
		outside := filepath.Join(s.t.TempDir(), "outside")
		succeeds(s.t, errors.Join(os.Rename(name, outside), link(outside, name)))
	}
}

func replacingByPipe(name string) arrangement {
	return andThen(deleting(name), func(s *testSetup) {
		succeeds(s.t, exec.Command(ocfltest.Need(s.t, "mkfifo"), name).Run())
	})
}

func replacingObject(versions ...ocfltest.Change) arrangement {
	return andThen(deleting("store/a"), func(s *testSetup) {
		ocfltest.NewObject("urn:example:a", versions...).Tree().Write(s.t, "store/a")
	})
}

func versionProperty(member string) arrangement {
	return func(s *testSetup) {
		tree := ocfltest.Tree{}
		tree.PutWithSidecar("object_version_properties.json", "sha512", fmt.Sprintf(`{"v1": {%s}}`, member))
		tree.Write(s.t, "store/b/extensions/object-version-properties")
	}
}

func withoutFixity(s *testSetup) { s.NoFixity = true }

func withConfigFile(yaml string) arrangement {
	return andThen(writing("config.yaml", yaml), func(s *testSetup) { s.Config = "config.yaml" })
}

// withEarlierRun makes a first run with a ledger.
func withEarlierRun(s *testSetup) {
	s.Ledger = "ledger"
	run(s.t, s.Options)
}

// staging moves to a new repository, whose index has the store and these files.
func staging(files ocfltest.Tree) arrangement {
	return func(s *testSetup) {
		repo := gittest.New(s.t)
		twoObjects().Write(s.t, repo.Path("store"))
		repo.Stage(files)
		s.t.Chdir(repo.Dir)
		s.Staged = true
	}
}

// spying runs hook before each call of one kind on a path that ends in name.
func spying(op storetest.Op, name string, hook func() error) arrangement {
	return func(s *testSetup) {
		s.Options = s.WithStorage((&storetest.Spy{Before: func(call storetest.Call) error {
			if call.Op == op && strings.HasSuffix(call.Path, name) {
				return hook()
			}
			return nil
		}}).Wrap)
	}
}

func failingToRead(name string) arrangement {
	return spying(storetest.Read, name, func() error { return errDiskFault })
}

func changingAtEachOpen(name string) arrangement {
	return spying(storetest.Open, name, func() error {
		data, err := os.ReadFile(name)
		return errors.Join(err, os.WriteFile(name, append(data, '+'), 0o666))
	})
}

// fixturesDir is found before any test changes the working directory.
var fixturesDir, _ = filepath.Abs("../fixtures")

// copyingFixture is for a name that the repository cannot hold, since Windows cannot.
func copyingFixture(fixture, to string) arrangement {
	return func(s *testSetup) {
		if runtime.GOOS == "windows" {
			s.t.Skip("no such name can be made here")
		}
		ocfltest.Read(s.t, filepath.Join(fixturesDir, fixture)).Write(s.t, to)
	}
}

// editing changes the files of the working directory as a tree.
func editing(edit ocfltest.Edit) arrangement {
	return func(s *testSetup) {
		tree := ocfltest.Read(s.t, ".")
		for _, name := range tree.Paths() {
			top, _, _ := strings.Cut(name, "/")
			succeeds(s.t, os.RemoveAll(top))
		}
		edit(tree)
		tree.Write(s.t, ".")
	}
}

func removing(names ...string) arrangement {
	return editing(func(tree ocfltest.Tree) { tree.Remove(names...) })
}

func copying(from, to string) arrangement {
	return editing(func(tree ocfltest.Tree) { tree[to] = tree[from] })
}

func renaming(from, to string) arrangement {
	return func(s *testSetup) { succeeds(s.t, os.Rename(from, to)) }
}

func inInventories(from, to string) arrangement {
	return editing(func(tree ocfltest.Tree) { tree.ReplaceInInventories("store/a", from, to) })
}

func naming(paths ...string) arrangement { return func(s *testSetup) { s.Paths = paths } }

func selecting(codes ...string) arrangement { return func(s *testSetup) { s.Select = codes } }

func ignoring(codes ...string) arrangement { return func(s *testSetup) { s.Ignore = codes } }

// run starts a scenario from the sound root of twoObjects, at "store" in a new working directory.
func (s scenario) run(t *testing.T) result {
	t.Helper()
	t.Chdir(t.TempDir())
	twoObjects().Write(t, "store")
	setup := &testSetup{t, paths("store")}
	s.arrange(setup)
	return run(t, setup.Options).expect(t, s.codes)
}

func runScenarios(t *testing.T, all []scenario) {
	t.Helper()
	for _, s := range all {
		t.Run(s.name, func(t *testing.T) { s.run(t) })
	}
}
