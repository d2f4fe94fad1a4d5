package main

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestInitEndsGIT001(t *testing.T) {
	repo := gittest.New(t)
	ocfltest.Root(ocfltest.NewObject("urn:example:1", ocfltest.Change{"a.txt": "alpha\n"})).Write(t, repo.Path("store"))
	says := func(words string, args ...string) {
		t.Helper()
		repo.Stage(nil)
		if r := runCommand(t, repo.Dir, args...); r.status != 0 || !strings.Contains(r.stdout, words) {
			t.Errorf("%v gives %+v, want %q", args, r, words)
		}
	}
	says("Would create .gitattributes:\n    store/** -text", "init", "--dry-run")
	says("GIT001", "--staged")
	says("Created .gitattributes\n", "init")
	says("1 object, 0 invalid: 0 errors, 0 warnings", "--staged")
	says("Nothing to write", "init")
}
