package lint_test

import (
	"maps"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

type treeEdit func(ocfltest.Tree)

// editCase is a change to a sound tree, the codes that it must give, and words
// that their text must hold.
type editCase struct {
	name, codes, says string
	edit              treeEdit
}

// runEdits checks the path at in each edited copy of a tree.
func runEdits(t *testing.T, sound ocfltest.Tree, at string, edits []editCase) {
	t.Helper()
	for _, c := range edits {
		t.Run(c.name, func(t *testing.T) {
			tree := maps.Clone(sound)
			c.edit(tree)
			dir := tree.TempDir(t)
			got := run(t, paths(filepath.Join(dir, at))).expect(t, c.codes)
			if text := strings.ReplaceAll(got.String(), filepath.ToSlash(dir), ""); !strings.Contains(text, c.says) {
				t.Errorf("want the words %q in:\n%s", c.says, text)
			}
		})
	}
}

func putting(name, data string) treeEdit {
	return func(tree ocfltest.Tree) { tree[name] = data }
}

// rewriting is putting, except that a sidecar stays true.
func rewriting(name, text string) treeEdit {
	return inTurn(putting(name, ""), func(tree ocfltest.Tree) { tree.Edit(name, func(string) string { return text }) })
}

func withoutFiles(names ...string) treeEdit {
	return func(tree ocfltest.Tree) { tree.Remove(names...) }
}

func moving(from, to string) treeEdit {
	return func(tree ocfltest.Tree) { tree.Move(from, to) }
}

func replacing(name, from, to string) treeEdit {
	return func(tree ocfltest.Tree) { tree.Replace(name, from, to) }
}

func inTurn(edits ...treeEdit) treeEdit {
	return func(tree ocfltest.Tree) {
		for _, edit := range edits {
			edit(tree)
		}
	}
}
