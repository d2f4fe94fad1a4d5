package git

import (
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// Index returns what a commit would hold now, from the top. A file that was
// only announced with "git add -N" is not in it, and one with a merge conflict
// cannot be read. See [Repo.Tree] for Git LFS and submodules.
func (r *Repo) Index() (store.Dir, error) {
	index, err := r.index()
	if err != nil {
		return nil, err
	}
	return node{entry{mode: modeDirectory}, r, index, ""}, nil
}

// index keeps each entry as git printed it: "MODE ID STAGE".
type index struct{ *tree.Tree[string] }

// The ids of the empty file, with SHA-1 and with SHA-256.
var emptyBlobs = []string{
	"e69de29bb2d1d6434b8b29ae775ad8c2e48c5391",
	"473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813",
}

func (r *Repo) readIndex() (*index, error) {
	var items []tree.Item[string]
	someEmpty := false
	err := r.records(nil, func(record string) {
		fields, path, _ := strings.Cut(record, "\t")
		e := parseIndexEntry(fields)
		someEmpty = someEmpty || slices.Contains(emptyBlobs, e.id)
		items = append(items, tree.Item[string]{Path: path, Value: fields, Kind: e.mode.kind()})
	}, "ls-files", "--stage", "-z")
	if err != nil {
		return nil, err
	}
	if someEmpty {
		announced, err := r.announced()
		if err != nil {
			return nil, err
		}
		items = slices.DeleteFunc(items, func(item tree.Item[string]) bool { return announced[item.Path] })
	}
	built, _ := tree.Build(items) // only the stages of a conflict share a path
	return &index{built}, nil
}

func parseIndexEntry(fields string) entry {
	kind, rest, _ := strings.Cut(fields, " ")
	id, stage, _ := strings.Cut(rest, " ")
	if stage != "0" {
		id = ""
	}
	return entry{mode(kind), id}
}

// announced returns the paths added with "git add -N". Git lists them as empty
// files, and tells them apart only when it compares.
func (r *Repo) announced() (map[string]bool, error) {
	var (
		group    errgroup.Group
		staged   []difference
		apparent []difference
	)
	base, err := r.stagingBase()
	if err != nil {
		return nil, err
	}
	group.Go(func() (err error) {
		staged, err = r.staged()
		return err
	})
	group.Go(func() (err error) {
		apparent, err = r.compare("diff-index", "--cached", "--ita-visible-in-index", base)
		return err
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	paths := map[string]bool{}
	for _, d := range apparent {
		if slices.Contains(emptyBlobs, d.after.id) {
			paths[d.path] = true
		}
	}
	for _, d := range staged {
		paths[d.path] = d.after.mode == modeAbsent && !d.conflict
	}
	return paths, nil
}

func (x *index) list(dir node) ([]store.Entry, error) { return x.List(dir.path), nil }

func (x *index) find(dir node, name string) (entry, error) {
	item, found := x.Lookup(join(dir.path, name))
	switch {
	case !found:
		return entry{}, fs.ErrNotExist
	case item.Value == "":
		return entry{mode: modeDirectory}, nil
	}
	return parseIndexEntry(item.Value), nil
}
