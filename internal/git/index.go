package git

import (
	"io/fs"
	"iter"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// Index returns what a commit would hold now, from the top. A file that was
// only marked with "git add -N" is not in it, and one with a merge conflict
// cannot be read. See [Repo.Tree] for Git LFS and submodules.
func (r *Repo) Index() (store.Dir, error) {
	index, err := r.index()
	if err != nil {
		return nil, err
	}
	return r.topOf(index), nil
}

func (r *Repo) topOf(x *index) node { return node{entry{mode: modeDirectory}, r, x, ""} }

// Tracked returns the paths in the index beneath a directory, depth first.
func (r *Repo) Tracked(dir string) ([]string, error) {
	index, err := r.index()
	if err != nil {
		return nil, err
	}
	var paths []string
	var descend func(dir string)
	descend = func(dir string) {
		for _, e := range index.List(dir) {
			if e.Kind == store.Directory {
				descend(slash.Join(dir, e.Name))
			} else {
				paths = append(paths, slash.Join(dir, e.Name))
			}
		}
	}
	descend(dir)
	return paths, nil
}

// index keeps each entry as git printed it: "TAG MODE ID STAGE".
type index struct{ *tree.Tree[string] }

// leftOutTag marks a file that a sparse checkout leaves out.
const leftOutTag = "S "

func (r *Repo) readIndex() (*index, error) {
	var list listing
	if err := r.stream(nil, list.add, "ls-files", "--stage", "-t", "-z"); err != nil {
		return nil, err
	}
	staged, err := r.staged()
	if err != nil {
		return nil, err
	}
	items := make([]tree.Item[string], 0, list.count)
	for fields, path := range list.all() {
		if !staged.intended[path] {
			kind := parseIndexEntry(fields).mode.kind()
			items = append(items, tree.Item[string]{Path: path, Value: fields, Kind: kind})
		}
	}
	built, _ := tree.Build(items) // only the stages of a conflict share a path
	return &index{built}, nil
}

// listing keeps the records of ls-files in a few large strings. For a large index,
// that halves the memory touched and leaves the garbage collector nothing to scan.
type listing struct {
	blocks []*strings.Builder
	count  int
}

func (l *listing) add(record []byte) {
	const blockSize = 256 << 10
	if len(l.blocks) == 0 || l.blocks[len(l.blocks)-1].Len()+len(record) >= blockSize {
		l.blocks = append(l.blocks, &strings.Builder{})
		l.blocks[len(l.blocks)-1].Grow(blockSize)
	}
	block := l.blocks[len(l.blocks)-1]
	block.Write(record)
	block.WriteByte(0)
	l.count++
}

func (l *listing) all() iter.Seq2[string, string] {
	return func(yield func(fields, path string) bool) {
		for _, block := range l.blocks {
			for record := range strings.SplitSeq(block.String(), "\x00") {
				if fields, path, whole := strings.Cut(record, "\t"); whole && !yield(fields, path) {
					return
				}
			}
		}
	}
}

func parseIndexEntry(fields string) entry {
	kind, rest, _ := strings.Cut(fields[len(leftOutTag):], " ")
	id, stage, _ := strings.Cut(rest, " ")
	if stage != "0" {
		id = ""
	}
	return entry{mode(kind), id}
}

func (x *index) list(dir node) ([]store.Entry, error) { return x.List(dir.path), nil }

func (x *index) find(dir node, name string) (entry, error) {
	item, found := x.Lookup(slash.Join(dir.path, name))
	switch {
	case !found:
		return entry{}, fs.ErrNotExist
	case item.Value == "":
		return entry{mode: modeDirectory}, nil
	}
	return parseIndexEntry(item.Value), nil
}
