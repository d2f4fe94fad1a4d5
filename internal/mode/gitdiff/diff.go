package gitdiff

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// diff is what a run checks, and what it compares that with.
type diff struct {
	files  store.Dir
	source source
	// changes are those from the first base. Before the first commit there is no base, and every file is added.
	changes git.Changes
	bases   []*base
	// everything is true if all files count as changed.
	everything bool
	remarks    []string
	gaps       gaps
}

// source says where the files of a diff are read.
type source uint8

const (
	workTree source = iota
	index
	headCommit
	// otherCommit is one that is not checked out, so the attributes and ignored files on disk do not apply to it.
	otherCommit
)

func readDiff(repo *git.Repo, options Options) (*diff, error) {
	if !options.Staged {
		return diffWorkTree(repo, options.Since)
	}
	call := preCommitCall()
	if call.to != "" {
		return diffCommits(repo, call)
	}
	d, err := diffIndex(repo)
	if err == nil && call.manual && len(d.changes) == 0 && len(d.bases) < 2 {
		d.everything = true
		d.remarks = []string{"pre-commit was run with nothing staged, so everything in git's index was checked."}
	}
	return d, err
}

func diffWorkTree(repo *git.Repo, since string) (*diff, error) {
	commit, found, err := repo.Resolve(since)
	if err != nil {
		return nil, fmt.Errorf("--changed-since: %w", err)
	}
	d := &diff{source: workTree}
	if !found {
		d.lackBase(since)
		d.files, err = disk.Open(repo.Top)
		return d, err
	}
	var group errgroup.Group
	group.Go(func() (err error) { d.changes, err = repo.ChangesSince(commit); return err })
	group.Go(func() (err error) { d.files, err = repo.WorkTree(); return err })
	if err = group.Wait(); err != nil && d.files != nil {
		d.files.Close()
	}
	d.compareWith(commit)
	return d, err
}

func diffIndex(repo *git.Repo) (*diff, error) {
	d := &diff{source: index}
	var head string
	var merged []string
	var group errgroup.Group
	group.Go(func() (err error) { d.files, err = repo.Index(); return err })
	group.Go(func() (err error) { d.changes, err = repo.StagedChanges(); return err })
	group.Go(func() (err error) { head, _, err = repo.Commit("HEAD"); return err })
	group.Go(func() (err error) { merged, err = repo.MergeHeads(); return err })
	if err := group.Wait(); err != nil || head == "" {
		return d, err
	}
	d.compareWith(head)
	for _, commit := range merged {
		b, err := mergedBase(repo, commit)
		if err != nil {
			return nil, err
		}
		d.bases = append(d.bases, b)
	}
	return d, nil
}

// mergedBase returns the base for a commit that is being merged. Only the files that its branch has changed are
// relevant. All other differences come from HEAD's branch, and were checked when they were committed.
func mergedBase(repo *git.Repo, commit string) (*base, error) {
	theirs, err := repo.ChangesToMerge(commit)
	if err != nil {
		return nil, err
	}
	b := &base{commit: commit, name: "the merged branch"}
	if b.changes, err = repo.StagedChangesSince(commit); err != nil {
		return nil, err
	}
	isTheirs := func(c git.Change) bool { return theirs.Has(c.Path, git.Added, git.Modified, git.Deleted) }
	// If one of their files is missing, its object may have moved to any that they lack.
	mayHaveMoved := slices.ContainsFunc(b.changes, func(c git.Change) bool { return isDeletion(c) && isTheirs(c) })
	b.relevant = filter(b.changes, func(c git.Change) bool {
		return isTheirs(c) || mayHaveMoved && c.Action == git.Added && isInventory(c.Path)
	})
	return b, nil
}

func diffCommits(repo *git.Repo, call hookCall) (*diff, error) {
	to, found, err := repo.Commit(call.to)
	if err != nil {
		return nil, err
	} else if !found {
		return nil, fmt.Errorf("pre-commit asks to check %s, which is not a commit in this clone", call.to)
	}
	d := &diff{source: otherCommit, everything: call.from == ""}
	if head, _, _ := repo.Commit("HEAD"); head == to { // an error only costs the checks of attributes
		d.source = headCommit
	}
	d.remarks = []string{fmt.Sprintf("The commit %.12s was checked, as pre-commit asked, and not git's index.", to)}
	if d.files, err = repo.Tree(to); err != nil || d.everything {
		return d, err
	}
	from, found, err := repo.Commit(call.from)
	if found && !call.push { // a forced push is compared with the history that it replaces
		from, found, err = repo.ForkPoint(from, to)
	}
	if !found {
		d.lackBase(call.from)
		return d, err
	}
	d.changes, err = repo.ChangesBetween(from, to)
	d.compareWith(from)
	return d, err
}

func (d *diff) compareWith(commit string) {
	d.bases = []*base{{commit: commit, name: "git's base", changes: d.changes, relevant: d.changes}}
}

func (d *diff) lackBase(name string) {
	d.everything = true
	d.gaps.add("History was not compared, because this clone has no base commit for %s. "+
		"Everything was checked as it is now. In a shallow clone, fetch more history.", name)
}

// changed returns the files to check, or nil if there are none.
func (d *diff) changed() *target.Scope {
	if d.everything {
		return target.Everything
	}
	return scopeOf(d.allChanges())
}

// allChanges returns the relevant changes from all bases, unsorted.
func (d *diff) allChanges() []git.Change {
	all := slices.Clip(d.changes)
	for _, b := range d.bases[min(1, len(d.bases)):] {
		all = append(all, b.relevant...)
	}
	return all
}

// scopeOf returns nil for no changes.
func scopeOf(changes []git.Change) *target.Scope {
	if len(changes) == 0 {
		return nil
	}
	var scope target.Scope
	for _, change := range changes {
		scope.Add(change.Path)
	}
	return &scope
}

func filter(changes git.Changes, keep func(git.Change) bool) (kept git.Changes) {
	for _, change := range changes {
		if keep(change) {
			kept = append(kept, change)
		}
	}
	return kept
}

func isDeletion(change git.Change) bool { return change.Action == git.Deleted }

var inventoryNames = []string{ocfl.InventoryName, ocfl.DraftInventoryName}

func isInventory(file string) bool { return slices.Contains(inventoryNames, path.Base(file)) }

func isRootDeclaration(file string) bool {
	name := path.Base(file)
	return strings.HasPrefix(name, "0="+ocfl.RootDeclarationPrefix) &&
		!strings.HasPrefix(name, "0="+ocfl.ObjectDeclarationPrefix)
}
