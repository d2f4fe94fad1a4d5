package git

import (
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Change is what happened to one file. A move is a deletion and an addition.
type Change struct {
	Path   string
	Action Action
	// Submodule marks one whose files are not at hand. Any other is given file by file.
	Submodule bool
}

// Action is a kind of change.
type Action uint8

// The actions.
const (
	Modified Action = iota
	Added
	Deleted
)

// StagedChanges compares the index with HEAD. Before the first commit, every
// file is added. The changes are sorted by path.
func (r *Repo) StagedChanges() ([]Change, error) {
	staged, err := r.staged()
	if err != nil {
		return nil, err
	}
	return r.expand(staged.differences, (*Repo).changesBetween)
}

// ChangesSince compares the work tree with a commit from [Repo.Resolve]. Files
// that git does not track count, unless it ignores them. A file that was changed
// in the index and changed back on disk counts too. The changes are sorted by path.
func (r *Repo) ChangesSince(commit string) ([]Change, error) {
	// Status is the one comparison that sees through a file that was only
	// touched, and yet does not write what it learns to the index.
	var group errgroup.Group
	var staged, unstaged []difference
	group.Go(func() (err error) {
		staged, err = r.compareIndex(commit)
		return err
	})
	group.Go(func() (err error) {
		unstaged, err = r.status()
		return err
	})
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return r.expand(chain(staged, unstaged), func(sub *Repo, before, _ string) ([]Change, error) {
		return sub.ChangesSince(before)
	})
}

// difference is a path with its entry on each side of a comparison.
type difference struct {
	path          string
	before, after entry
	conflict      bool
}

func (d difference) change() Change {
	change := Change{Path: d.path, Action: Modified}
	switch {
	case d.before.mode == modeAbsent:
		change.Action = Added
	case d.after.mode == modeAbsent && !d.conflict:
		change.Action = Deleted
	}
	return change
}

func (r *Repo) emptyTree() (string, error) {
	id, _, err := r.answer("hash-object", "-t", "tree", "--stdin")
	return id, err
}

func (r *Repo) compareIndex(base string) ([]difference, error) {
	return r.compare("diff-index", "--cached", "--ita-invisible-in-index", base)
}

func (r *Repo) changesBetween(before, after string) ([]Change, error) {
	if _, found, err := r.commit(after); !found {
		return nil, err
	}
	differences, err := r.compare("diff-tree", "-r", before, after)
	if err != nil {
		return nil, err
	}
	return r.expand(differences, (*Repo).changesBetween)
}

// compare reads pairs of ":MODE MODE ID ID STATUS" and a path.
func (r *Repo) compare(command string, args ...string) ([]difference, error) {
	var differences []difference
	args = slices.Concat([]string{command, "--raw", "-z", "--no-renames", "--ignore-submodules=none"}, args, []string{"--"})
	err := r.groups(nil, 2, func(pair []string) {
		if f := strings.Fields(strings.TrimPrefix(pair[0], ":")); len(f) == 5 {
			differences = append(differences, difference{pair[1], entry{mode(f[0]), f[2]}, entry{mode(f[1]), f[3]}, f[4] == "U"})
		}
	}, args...)
	return differences, err
}

// chain makes one comparison of two, where the second starts at the first's end.
func chain(first, second []difference) []difference {
	places := make(map[string]int, len(first))
	for i, d := range first {
		places[d.path] = i
	}
	for _, d := range second {
		if i, found := places[d.path]; found {
			first[i].after, first[i].conflict = d.after, false
		} else {
			first = append(first, d)
		}
	}
	return slices.DeleteFunc(first, func(d difference) bool {
		return d.before.mode == modeAbsent && d.after.mode == modeAbsent && !d.conflict
	})
}

// comparison gives the changes inside a submodule.
type comparison func(sub *Repo, before, after string) ([]Change, error)

// expand puts in place of each submodule the changes inside it.
func (r *Repo) expand(differences []difference, inside comparison) ([]Change, error) {
	changes := make([]Change, 0, len(differences))
	for _, d := range differences {
		inner, atHand, err := r.submoduleChanges(d, inside)
		if err != nil {
			return nil, err
		}
		if len(inner) == 0 {
			change := d.change()
			change.Submodule = !atHand && (d.before.mode == modeSubmodule || d.after.mode == modeSubmodule)
			changes = append(changes, change)
		}
		for _, change := range inner {
			change.Path = slash.Join(d.path, change.Path)
			changes = append(changes, change)
		}
	}
	slices.SortFunc(changes, func(a, b Change) int { return strings.Compare(a.Path, b.Path) })
	return changes, nil
}

func (r *Repo) submoduleChanges(d difference, inside comparison) (changes []Change, atHand bool, err error) {
	if d.after.mode != modeSubmodule {
		return nil, false, nil
	}
	sub, err := r.submodules.at(d.path)
	if sub == nil {
		return nil, false, err
	}
	before, found, err := sub.commit(d.before.id)
	if err == nil && !found {
		before, err = sub.emptyTree()
	}
	if err != nil {
		return nil, false, err
	}
	changes, err = inside(sub, before, d.after.id)
	if err == nil && d.after.id != "" {
		_, atHand, err = sub.commit(d.after.id)
	}
	return changes, atHand || d.after.id == "", err
}
