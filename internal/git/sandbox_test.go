package git_test

import (
	"fmt"
	"maps"
	"path"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

type files = ocfltest.Tree

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func open(t *testing.T, dir string) *git.Repo {
	t.Helper()
	repo, err := git.Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { repo.Close() })
	return repo
}

// committed returns a repository whose one commit holds the files.
func committed(t *testing.T, tree files, initFlags ...string) *gittest.Repo {
	t.Helper()
	r := gittest.New(t, initFlags...)
	r.Commit(tree)
	return r
}

// contents gives each file its bytes, or says what it is if it has none.
func contents(dir store.Dir) files {
	all := files{}
	for _, entry := range must(dir.List()) {
		switch entry.Kind {
		case store.Directory:
			inner := contents(must(dir.Sub(entry.Name)))
			if len(inner) == 0 {
				all[entry.Name] = "(empty directory)"
			}
			for name, data := range inner {
				all[path.Join(entry.Name, name)] = data
			}
		case store.Regular:
			data, err := storetest.ReadFile(dir, entry.Name)
			if err != nil {
				data = "(" + err.Error() + ")"
			}
			all[entry.Name] = data
		default:
			all[entry.Name] = "(link)"
		}
	}
	return all
}

func wantContents(t *testing.T, dir store.Dir, want files) {
	t.Helper()
	got := contents(dir)
	delete(got, ".gitmodules")
	if !maps.Equal(got, want) {
		t.Errorf("holds %q\nwant %q", got, want)
	}
}

// wantChanges takes changes as in "M a", "A b" and "D c".
func wantChanges(t *testing.T, changes []git.Change, want ...string) {
	t.Helper()
	var got []string
	for _, change := range changes {
		got = append(got, fmt.Sprintf("%c %s", "MAD"[change.Action], change.Path))
	}
	if fmt.Sprintf("%q", got) != fmt.Sprintf("%q", want) {
		t.Errorf("changes are %q\nwant %q", got, want)
	}
}
