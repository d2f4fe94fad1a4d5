package git

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// MergeHeads returns the commits that are being merged into HEAD. The next commit will have them as parents too.
func (r *Repo) MergeHeads() (commits []string, err error) {
	text, err := os.ReadFile(filepath.Join(r.gitDir, "MERGE_HEAD"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	names := strings.Fields(string(text))
	// The hook pre-merge-commit runs before that file is written. Git then has a variable for each commit.
	for _, variable := range r.env {
		if rest, isHead := strings.CutPrefix(variable, "GITHEAD_"); isHead {
			name, _, _ := strings.Cut(rest, "=")
			names = append(names, name)
		}
	}
	for _, name := range names {
		commit, found, err := r.Commit(name)
		if err != nil {
			return nil, err
		}
		if found && !slices.Contains(commits, commit) {
			commits = append(commits, commit)
		}
	}
	return commits, nil
}

// ChangesToMerge returns what a commit has changed since its merge base with HEAD.
// Without a merge base, all its files are added.
func (r *Repo) ChangesToMerge(commit string) (Changes, error) {
	base, _, err := r.answer("merge-base", commit, "HEAD")
	if err != nil {
		return nil, err
	}
	return r.ChangesBetween(base, commit)
}
