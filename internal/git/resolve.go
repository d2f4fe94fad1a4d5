package git

import (
	"fmt"
	"strings"
)

// Resolve returns the commit to compare with for ref. It finds none if ref is
// empty, is all zeros, or is not in this clone, as HEAD before the first commit.
//
// A branch, or any "REF...", stands for its merge base with HEAD, so that what the branch has gained since then does
// not count as deleted. Anything else stands for that exact commit, so that a forced push is compared with the
// history that it replaced.
func (r *Repo) Resolve(ref string) (commit string, found bool, err error) {
	name, other, forked := strings.Cut(ref, "...")
	if strings.Contains(name, "..") || strings.HasPrefix(name, "^") || other != "" && other != "HEAD" {
		return "", false, fmt.Errorf("%q is a range; give one commit, to compare the work tree with", ref)
	}
	if commit, found, err = r.Commit(name); !found || name == "HEAD" {
		return commit, found, err
	}
	if !forked {
		if forked, err = r.isBranch(name); !forked {
			return commit, err == nil, err
		}
	}
	return r.ForkPoint(commit, "HEAD")
}

// Commit returns the id of the commit with that name, if this clone has it.
func (r *Repo) Commit(name string) (id string, found bool, err error) {
	if strings.HasPrefix(name, "-") {
		return "", false, fmt.Errorf("%q is not the name of a commit: it starts with a hyphen", name)
	}
	if strings.Trim(name, "0") == "" {
		return "", false, nil
	}
	return r.answer("rev-parse", "--verify", "--quiet", name+"^{commit}")
}

func (r *Repo) isBranch(name string) (bool, error) {
	full, _, err := r.answer("rev-parse", "--verify", "--quiet", "--symbolic-full-name", name)
	return strings.HasPrefix(full, "refs/heads/") || strings.HasPrefix(full, "refs/remotes/"), err
}

// ForkPoint returns the merge base of a commit and a head, or the commit itself if the two are unrelated.
// It finds none if the merge base may lie beyond a shallow clone.
func (r *Repo) ForkPoint(commit, head string) (string, bool, error) {
	head, exists, err := r.Commit(head)
	if !exists {
		return commit, err == nil, err
	}
	if base, found, err := r.answer("merge-base", commit, head); found || err != nil {
		return base, found, err
	}
	shallow, _, err := r.answer("rev-parse", "--is-shallow-repository")
	if err != nil || shallow == "true" {
		return "", false, err
	}
	return commit, true, nil
}
