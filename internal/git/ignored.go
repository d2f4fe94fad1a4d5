package git

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Ignored is a file that is on disk, but that "git add" leaves out.
type Ignored struct {
	Path string
	// Pattern is the one that decides. It stands on Line of the file Source,
	// which is spelt from the top unless it lies outside the work tree.
	Pattern string
	Source  string
	Line    int
}

// Ignored returns the ignored files at or beneath the paths, sorted. A file that
// is in the index is not among them, since a clone will have it.
func (r *Repo) Ignored(paths []string) ([]Ignored, error) {
	untracked, err := r.untracked(paths)
	if len(untracked) == 0 || err != nil {
		return nil, err
	}
	for i, path := range untracked {
		untracked[i] = "./" + path // so that a colon starts no pathspec magic
	}
	var ignored []Ignored
	err = r.groups(untracked, 4, func(f []string) {
		if line, _ := strconv.Atoi(f[1]); !strings.HasPrefix(f[2], "!") {
			path := strings.TrimPrefix(f[3], "./")
			ignored = append(ignored, Ignored{Path: path, Pattern: f[2], Source: f[0], Line: line})
		}
	}, "check-ignore", "--no-index", "--verbose", "--stdin", "-z")
	if err != nil && !saidNo(err) {
		return nil, err
	}
	slices.SortFunc(ignored, func(a, b Ignored) int { return cmp.Compare(a.Path, b.Path) })
	return slices.Compact(ignored), nil
}

// unknownIn returns the entries of a directory on disk of which the index has nothing.
func (r *Repo) unknownIn(dir string) ([]string, error) {
	index, err := r.index()
	if err != nil {
		return nil, err
	}
	opened := r.workTree
	if dir != "" {
		if opened, err = r.workTree.Sub(dir); errors.Is(err, fs.ErrNotExist) {
			return nil, nil
		} else if err != nil {
			return nil, err
		}
		defer opened.Close()
	}
	entries, err := opened.List()
	var unknown []string
	for _, e := range entries {
		if _, listed := index.Lookup(slash.Join(dir, e.Name)); !listed && e.Name != ".git" {
			unknown = append(unknown, slash.Join(dir, e.Name))
		}
	}
	return unknown, err
}

// untracked returns the files at or beneath the paths that the index lacks. It uses our copy, since git would
// read the whole index again.
func (r *Repo) untracked(paths []string) ([]string, error) {
	index, err := r.index()
	if err != nil {
		return nil, err
	}
	top := r.topOf(index)
	var untracked []string
	for _, path := range paths {
		err := r.walkWorkTree(path, func(path string) {
			if _, listed := index.Lookup(path); listed {
				return
			}
			if _, err := top.walk(path); errors.Is(err, fs.ErrNotExist) { // it may be a submodule's
				untracked = append(untracked, path)
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return untracked, nil
}
