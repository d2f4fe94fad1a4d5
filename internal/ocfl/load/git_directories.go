package load

import (
	"bytes"
	"errors"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// leaveOutGit takes git's own entries out of a tree that is, or proves to be, the top of a work tree.
func (r *Reader) leaveOutGit(isTop bool) {
	tree := r.tree
	if git := tree.Top.Child(".git"); git != nil && !isTop {
		var err error
		if isTop, err = r.isRepository(git); err != nil && !errors.Is(err, fs.ErrNotExist) {
			isTop = true // to call it a stray would be a guess
			r.Fail(new(*git), err)
		}
	}
	if isTop {
		tree.Top.RemoveChildren(func(n ocfl.Node) bool {
			own := n.Path == ".git" || n.Path == ".github" && n.IsDir()
			if own {
				tree.GitDirectories = append(tree.GitDirectories, n.Path)
			}
			return own
		})
	}
}

// isRepository tells git's own ".git" from anything else of that name.
func (r *Reader) isRepository(git *ocfl.Node) (bool, error) {
	if git.IsDir() {
		_, err := r.dir.Stat(".git/HEAD")
		return err == nil, err
	}
	if !git.IsFile() {
		return false, nil
	}
	file, err := r.dir.Open(git.Path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	link := []byte("gitdir:")
	start, err := ocfl.Fill(file, make([]byte, 0, len(link)))
	return bytes.Equal(start, link), err
}
