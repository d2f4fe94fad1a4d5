package writer

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

var (
	errBadPath = errors.New("not a plain relative path")
	errExists  = errors.New("something else is already there")
)

// The modes of new directories, besides fs.ModePerm.
const (
	likeParent fs.FileMode = 0
	private    fs.FileMode = 0o700
)

// tree is an open directory, with operations that follow no link beneath it.
type tree struct {
	ctx     context.Context
	top     Dir
	dirMode fs.FileMode
	locked  File
	// prefix starts the names of this tree's temporary files, and count numbers them.
	prefix string
	count  int
}

func openTree(ctx context.Context, at Place, dirMode fs.FileMode) (*tree, error) {
	if at.Path != "" && !isPlainPath(at.Path) {
		return nil, fmt.Errorf("%q: %w", at.Path, errBadPath)
	}
	top, err := openDir(ctx, at.Base)
	if err != nil {
		return nil, err
	}
	t := &tree{ctx: ctx, top: top, dirMode: dirMode, prefix: temporaryPrefix + rand.Text()[:10] + "-"}
	for name := range strings.FieldsFuncSeq(at.Path, func(r rune) bool { return r == '/' }) {
		if err := t.descend(name); err != nil {
			t.close()
			return nil, err
		}
	}
	return t, nil
}

// descend makes a subdirectory the top of the tree.
func (t *tree) descend(name string) error {
	wanted, err := t.makeDir(name)
	if err != nil {
		return err
	}
	sub, err := t.top.Sub(name)
	if err != nil {
		return err
	}
	t.top.Close()
	t.top = sub
	opened, err := sub.Lstat(".")
	if err == nil && !os.SameFile(wanted, opened) {
		return ErrChanged
	}
	return err
}

// lock waits until no other job has the directory. The lock ends with the process, so a kill leaves none behind.
func (t *tree) lock() (err error) {
	if t.locked, err = t.top.OpenFile(".", os.O_RDONLY, 0); err != nil {
		return err
	}
	for heldByOther(t.locked) && t.ctx.Err() == nil {
		time.Sleep(20 * time.Millisecond)
	}
	return t.ctx.Err()
}

func (t *tree) close() {
	if t.locked != nil {
		t.locked.Close()
	}
	t.top.Close()
}

// isPlainPath reports whether a path can only lead down. Windows also gives a meaning to "\", ":" and names like NUL.
func isPlainPath(path string) bool {
	hasOtherSeparator := filepath.Separator != '/' && strings.ContainsRune(path, filepath.Separator)
	return slash.LeadsDown(path) && filepath.IsLocal(path) && !hasOtherSeparator && !strings.Contains(path, "\x00")
}

// lstat returns nil if nothing is at the path. A link at the path or on the way to it is an error.
func (t *tree) lstat(path string) (info fs.FileInfo, err error) {
	for _, part := range append(slash.Ancestors(path)[1:], path) {
		info, err = t.top.Lstat(part)
		switch {
		case errors.Is(err, fs.ErrNotExist):
			return nil, nil
		case err != nil:
			return nil, err
		case !info.IsDir() && !info.Mode().IsRegular():
			return nil, fmt.Errorf("%s is a link or a special file, and is not followed", part)
		}
	}
	return info, nil
}

// sameFile reports whether nothing has happened between two looks at a path. Nil means that nothing was there.
func sameFile(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && (a.IsDir() || a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()))
}

// makeDir creates a directory unless it is there. Its parent must exist.
func (t *tree) makeDir(path string) (fs.FileInfo, error) {
	info, err := t.lstat(path)
	if err == nil && info == nil {
		if err = t.createDir(path); err == nil || errors.Is(err, fs.ErrExist) { // another job may share a parent
			info, err = t.lstat(path)
		}
	}
	if err == nil && (info == nil || !info.IsDir()) {
		return nil, fmt.Errorf("%s is not a directory", path)
	}
	return info, err
}

func (t *tree) createDir(path string) error {
	parent, err := t.top.Lstat(dotIfEmpty(slash.Parent(path)))
	if err != nil {
		return err
	}
	if t.dirMode != likeParent {
		err = t.top.Mkdir(path, t.dirMode)
	} else if err = t.top.Mkdir(path, parent.Mode().Perm()); err == nil {
		err = t.withDir(path, func(dir File) error { return copyOwnerAndMode(dir, parent, parent.Mode()) })
	}
	if err != nil {
		return err
	}
	return t.syncDir(slash.Parent(path))
}

// rename moves an entry, creates the directories that it needs, and makes the move durable.
func (t *tree) rename(from, to string) error {
	for _, dir := range slash.Ancestors(to)[1:] {
		if _, err := t.makeDir(dir); err != nil {
			return err
		}
	}
	if err := t.top.Rename(from, to); err != nil {
		return err
	}
	if err := t.syncDir(slash.Parent(to)); err != nil || slash.Parent(from) == slash.Parent(to) {
		return err
	}
	return t.syncDir(slash.Parent(from))
}

func (t *tree) syncDir(path string) error { return t.withDir(path, syncDirectory) }

func (t *tree) withDir(path string, use func(File) error) error {
	dir, err := t.top.OpenFile(dotIfEmpty(path), os.O_RDONLY, 0)
	if err != nil {
		return err
	}
	defer dir.Close()
	return use(dir)
}

func dotIfEmpty(path string) string {
	if path == "" {
		return "."
	}
	return path
}
