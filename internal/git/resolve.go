package git

import (
	"fmt"
	"strings"
)

// Resolve returns the commit to compare with for ref. It finds none if ref is
// empty, is all zeros, or is not in this clone, as HEAD before the first commit.
//
// A branch moves on by itself, and what it gained since HEAD left it is no loss
// of ours. So a branch, or any "REF...", stands for its merge base with HEAD.
// All else stands for that very commit, so that a forced push is held against
// the history that it replaced.
func (r *Repo) Resolve(ref string) (commit string, found bool, err error) {
	if strings.HasPrefix(ref, "-") {
		return "", false, fmt.Errorf("%q is not the name of a commit: it starts with a hyphen", ref)
	}
	name, other, forked := strings.Cut(ref, "...")
	if strings.Contains(name, "..") || strings.HasPrefix(name, "^") || other != "" && other != "HEAD" {
		return "", false, fmt.Errorf("%q is a range; give one commit, to compare the work tree with", ref)
	}
	if commit, found, err = r.commit(name); !found || name == "HEAD" {
		return commit, found, err
	}
	if !forked {
		if forked, err = r.isBranch(name); !forked {
			return commit, err == nil, err
		}
	}
	return r.forkPoint(commit)
}

func (r *Repo) commit(name string) (string, bool, error) {
	if strings.Trim(name, "0") == "" {
		return "", false, nil
	}
	return r.answer("rev-parse", "--verify", "--quiet", name+"^{commit}")
}

func (r *Repo) isBranch(name string) (bool, error) {
	full, _, err := r.answer("rev-parse", "--verify", "--quiet", "--symbolic-full-name", name)
	return strings.HasPrefix(full, "refs/heads/") || strings.HasPrefix(full, "refs/remotes/"), err
}

func (r *Repo) forkPoint(commit string) (string, bool, error) {
	head, born, err := r.commit("HEAD")
	if !born {
		return commit, err == nil, err
	}
	if base, found, err := r.answer("merge-base", commit, head); found || err != nil {
		return base, found, err
	}
	// The merge base lies beyond a shallow clone. In a whole one, the two are unrelated.
	shallow, _, err := r.answer("rev-parse", "--is-shallow-repository")
	if err != nil || shallow == "true" {
		return "", false, err
	}
	return commit, true, nil
}
