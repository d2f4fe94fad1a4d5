package setup

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Plan is what the working directory lacks.
type Plan struct {
	Edits []*Edit
	// Notes say what was left alone and why. Next has what the user must do after the edits.
	Notes, Next []string
}

// Edit adds lines to one file.
type Edit struct {
	// File leads from the working directory.
	File  string
	IsNew bool
	// Added is the new text.
	Added string

	content string
}

// planner makes a plan.
type planner struct {
	Plan
	// release is the tag or branch of ocfl-lint that the workflow and the hook name.
	release string
	// workDir is absolute, with links resolved. The paths of the stores lead from there.
	workDir string
	stores  []found
	// repo is nil outside git. Then the rest is not set.
	repo *git.Repo
	// configPath is the config file's path from the top of the repository, or "" if the repository has none.
	configPath             string
	usesLFS, usesSubmodule bool
}

// NewPlan looks at the working directory. Release is the tag or branch of ocfl-lint to use.
func NewPlan(ctx context.Context, release string) (*Plan, error) {
	p := &planner{release: release}
	if err := p.findStores(ctx); err != nil {
		return nil, err
	}
	steps := []func() error{p.planConfig}
	var err error
	if p.repo, err = git.Open(ctx, "."); err == nil {
		defer p.repo.Close()
		steps = []func() error{p.planAttributes, p.planConfig, p.planWorkflow, p.planHook}
	} else {
		p.note("Nothing is set up for git, because %v.", err)
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return &p.Plan, ctx.Err()
}

func (p *planner) findStores(ctx context.Context) (err error) {
	if p.workDir, err = os.Getwd(); err == nil {
		p.workDir, err = filepath.EvalSymlinks(p.workDir)
	}
	if err != nil {
		return err
	}
	volumes := &target.Volumes{}
	defer volumes.Close()
	around, err := (&target.Locator{Volumes: volumes}).Locate(ctx, ".")
	if err != nil {
		return err
	}
	if around.Err == nil && !around.Scope.Whole() {
		return fmt.Errorf("this directory is inside the store %s; run init in a directory above it", around.Shown)
	}
	for store, err := range search(".") {
		if err != nil {
			return err
		}
		p.stores = append(p.stores, store)
	}
	if len(p.stores) == 0 {
		p.note("No OCFL store was found. Run init again after you add one.")
	}
	return nil
}

func (p *planner) note(format string, args ...any) {
	if note := fmt.Sprintf(format, args...); !slices.Contains(p.Notes, note) {
		p.Notes = append(p.Notes, note)
	}
}

// shown turns an absolute name into one from the working directory.
func (p *planner) shown(name string) string {
	if relative, err := filepath.Rel(p.workDir, name); err == nil {
		name = relative
	}
	return filepath.ToSlash(name)
}

// read returns a file's content as the plan leaves it so far. A file that is absent is empty.
func (p *planner) read(file string) (content string, exists bool, err error) {
	if edit := p.editOf(file); edit != nil {
		return edit.content, true, nil
	}
	info, err := os.Lstat(file)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", false, nil
	case err != nil:
		return "", false, err
	case !info.Mode().IsRegular(): // a link may lead anywhere, also into a store
		return "", false, fmt.Errorf("%s is not a regular file, so it cannot be edited", file)
	}
	data, err := os.ReadFile(file)
	return string(data), true, err
}

func (p *planner) editOf(file string) *Edit {
	if at := slices.IndexFunc(p.Edits, func(e *Edit) bool { return e.File == file }); at >= 0 {
		return p.Edits[at]
	}
	return nil
}

// write plans a file's new content, unless that would damage a store. It reports whether it did.
func (p *planner) write(file, content, added string) bool {
	if !p.mayWrite(file) {
		return false
	}
	edit := p.editOf(file)
	if edit == nil {
		_, err := os.Lstat(file)
		edit = &Edit{File: file, IsNew: err != nil}
		p.Edits = append(p.Edits, edit)
	}
	edit.content, edit.Added = content, edit.Added+added
	return true
}

// mayWrite notes why a file may or may not be written inside a store.
func (p *planner) mayWrite(file string) bool {
	at := slices.IndexFunc(p.stores, func(s found) bool { return slash.Within(s.path, file) })
	switch {
	case at < 0 || !filepath.IsLocal(file) || slash.Within(".git", file):
	case slash.Within(".github", file):
		p.note("%s is inside the store, because GitHub looks nowhere else. ocfl-lint skips .github (GIT003), "+
			"but other OCFL tools may refuse it.", file)
	case p.stores[at].role == detect.Root:
		p.note("%s is inside the storage root, because it has no effect elsewhere. "+
			"OCFL allows other files at the top of a root.", file)
	default:
		p.note("%s is not written, since OCFL allows no such file here. "+
			"Move the store into a directory of its own, and run init again.", file)
		return false
	}
	return true
}

// Apply writes the files, and calls done after each.
func (p *Plan) Apply(done func(*Edit)) error {
	for _, edit := range p.Edits {
		if err := os.MkdirAll(filepath.Dir(edit.File), 0o777); err != nil {
			return err
		}
		if err := replace(edit.File, edit.content); err != nil {
			return err
		}
		done(edit)
	}
	return nil
}

// replace writes beside the file and renames, so that a full disk cannot destroy what the file held.
func replace(file, content string) error {
	aside := file + ".ocfl-lint-new"
	created, err := os.OpenFile(aside, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(aside)
	_, err = created.WriteString(content)
	if info, statErr := os.Stat(file); statErr == nil {
		err = errors.Join(err, created.Chmod(info.Mode()))
	}
	if err := errors.Join(err, created.Close()); err != nil {
		return err
	}
	return os.Rename(aside, file)
}
