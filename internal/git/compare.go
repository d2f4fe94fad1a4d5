package git

import (
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// StagedChanges compares the index with HEAD. Before the first commit, every
// file is added.
func (r *Repo) StagedChanges() (Changes, error) {
	staged, err := r.staged()
	if err != nil {
		return nil, err
	}
	return r.expand(staged.differences, (*Repo).ChangesBetween)
}

// StagedChangesSince compares the index with a commit.
func (r *Repo) StagedChangesSince(commit string) (Changes, error) {
	differences, err := r.compareIndex(commit)
	if err != nil {
		return nil, err
	}
	return r.expand(differences, (*Repo).ChangesBetween)
}

// ChangesSince compares the work tree with a commit from [Repo.Resolve]. Files
// that git does not track count, unless it ignores them. A file that was changed
// in the index and changed back on disk counts too.
func (r *Repo) ChangesSince(commit string) (Changes, error) {
	// Only "git status" ignores a file whose time alone has changed, and yet does not write to the index.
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
	return r.expand(chain(staged, unstaged), func(sub *Repo, before, _ string) (Changes, error) {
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

// ChangesBetween compares two commits. If before is "", every file is added.
// If after is not in this clone, there are no changes.
func (r *Repo) ChangesBetween(before, after string) (Changes, error) {
	_, found, err := r.Commit(after)
	if found && before == "" {
		before, err = r.emptyTree()
	}
	if !found || err != nil {
		return nil, err
	}
	differences, err := r.compare("diff-tree", "-r", before, after)
	if err != nil {
		return nil, err
	}
	return r.expand(differences, (*Repo).ChangesBetween)
}

// compare reads pairs of ":MODE MODE ID ID STATUS" and a path.
func (r *Repo) compare(command string, args ...string) ([]difference, error) {
	var differences []difference
	args = append([]string{command, "--raw", "-z", "--no-renames", "--ignore-submodules=none"}, args...)
	err := r.groups(nil, 2, func(pair []string) {
		if f := strings.Fields(strings.TrimPrefix(pair[0], ":")); len(f) == 5 {
			before, after := entry{mode(f[0]), f[2]}, entry{mode(f[1]), f[3]}
			differences = append(differences, difference{pair[1], before, after, f[4] == "U"})
		}
	}, append(args, "--")...)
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
type comparison func(sub *Repo, before, after string) (Changes, error)

// expand replaces each submodule by the changes inside it.
func (r *Repo) expand(differences []difference, inside comparison) (Changes, error) {
	changes := make(Changes, 0, len(differences))
	for _, d := range differences {
		inner, lacks, err := r.submoduleChanges(d, inside)
		if err != nil {
			return nil, err
		}
		if len(inner) == 0 || lacks != LacksNothing {
			change := d.change()
			change.Lacks = lacks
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

func (r *Repo) submoduleChanges(d difference, inside comparison) (changes Changes, lacks Lack, err error) {
	switch {
	case d.after.mode == modeSubmodule:
	case d.before.mode == modeSubmodule:
		return nil, LacksFiles, nil
	default:
		return nil, LacksNothing, nil
	}
	sub, err := r.submodules.at(d.path)
	if sub != nil && d.after.id != "" {
		sub, err = r.submodules.holding(d.path, d.after.id)
	}
	if sub == nil {
		return nil, LacksFiles, err
	}
	before, found, err := sub.Commit(d.before.id)
	if err == nil && !found {
		before, err = sub.emptyTree()
	}
	if err != nil {
		return nil, LacksNothing, err
	}
	if !found && d.before.mode == modeSubmodule {
		lacks = LacksEarlierCommit
	}
	changes, err = inside(sub, before, d.after.id)
	return changes, lacks, err
}
