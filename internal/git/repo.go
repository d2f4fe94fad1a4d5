// Package git reads a repository through the git program: its index and its
// commits as storage, what changed, and what git does to the files of a store.
// It never writes to the repository.
//
// Paths are joined by "/" and start at the top of the work tree, which is "".
package git

import (
	"context"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
)

// Repo is a repository with a work tree. It is safe for concurrent use.
type Repo struct {
	// Top is the absolute path of the work tree, with links resolved.
	Top string

	program
	commonDir string
	stop      context.CancelFunc
	workTree  store.Dir
	objects   *objects
	trees     trees

	index      func() (*index, error)
	staged     func() (*staging, error)
	submodules submodules
}

// Open finds the repository whose work tree holds the directory dir. Seen from
// outside, a submodule is a part of its superproject. The processes of the
// repository end when ctx does, or on Close.
func Open(ctx context.Context, dir string) (*Repo, error) {
	found, err := discover(ctx, dir)
	for err == nil && !found.holds(resolve(".", ".")) {
		outer, _, _ := program{ctx, found.top, found.env}.answer("rev-parse", "--show-superproject-working-tree")
		if outer == "" || !slash.Within(outer, filepath.ToSlash(resolve(".", "."))) {
			break
		}
		found, err = discover(ctx, outer)
	}
	if err != nil {
		return nil, err
	}
	return open(ctx, found)
}

func open(ctx context.Context, found location) (*Repo, error) {
	workTree, err := disk.Open(found.top)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", found.top, err)
	}
	r := &Repo{Top: found.top, commonDir: found.commonDir, workTree: workTree}
	ctx, r.stop = context.WithCancel(ctx)
	r.program = program{ctx: ctx, dir: found.top, env: found.env}
	r.objects = newObjects(r.program)
	r.index = sync.OnceValues(r.readIndex)
	r.staged = sync.OnceValues(r.compareStaged)
	r.submodules.parent = r
	return r, nil
}

// Close ends the repository's processes. What was opened from it stops working.
func (r *Repo) Close() error {
	r.submodules.close()
	r.objects.close()
	r.stop()
	return r.workTree.Close()
}

// Locate turns a path on disk, which need not exist, into a path from the top.
// It reports false for a path outside the work tree.
func (r *Repo) Locate(name string) (string, bool) {
	relative, err := filepath.Rel(r.Top, resolve(".", name))
	if err != nil || !filepath.IsLocal(relative) {
		return "", false
	}
	if relative == "." {
		return "", true
	}
	return filepath.ToSlash(relative), true
}

// InWorkTree reports whether anything is at path on disk.
func (r *Repo) InWorkTree(path string) bool {
	_, err := r.workTree.Stat(path)
	return err == nil
}
