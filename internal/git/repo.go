package git

import (
	"context"
	"fmt"
	"path/filepath"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
)

// Repo is a repository with a work tree. It is safe for concurrent use.
type Repo struct {
	// Top is the absolute path of the work tree, with links resolved.
	Top string

	program
	gitDir, commonDir string
	stop              context.CancelFunc
	workTree          store.Dir
	objects           *objects
	trees             trees

	index      func() (*index, error)
	staged     func() (*staging, error)
	submodules submodules
}

// Open finds the repository whose work tree holds the directory dir. If the working directory is outside a submodule,
// that submodule counts as a part of its superproject. Git's processes end when ctx does, or on Close.
func Open(ctx context.Context, dir string) (*Repo, error) {
	found, err := discover(ctx, dir)
	if err != nil {
		return nil, err
	}
	workDir := resolve(".", ".")
	for inner := found; !inner.holds(workDir); {
		outer, _, _ := program{ctx, inner.top, inner.env}.answer("rev-parse", "--show-superproject-working-tree")
		if outer == "" {
			break
		}
		if inner, err = discover(ctx, outer); err != nil {
			return nil, err
		} else if inner.holds(workDir) {
			found = inner
		}
	}
	return open(ctx, found)
}

func open(ctx context.Context, found location) (*Repo, error) {
	workTree, err := disk.Open(found.top)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", found.top, err)
	}
	r := &Repo{Top: found.top, gitDir: found.gitDir, commonDir: found.commonDir, workTree: workTree}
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

// OnDisk returns the absolute name of a path from the top, or of [LocalAttributes].
func (r *Repo) OnDisk(path string) string {
	if path == LocalAttributes { // in a linked work tree, .git is only a file
		return filepath.Join(r.commonDir, "info", "attributes")
	}
	return filepath.Join(r.Top, path)
}

// InWorkTree reports whether anything is at path on disk.
func (r *Repo) InWorkTree(path string) bool {
	_, err := r.workTree.Stat(path)
	return err == nil
}
