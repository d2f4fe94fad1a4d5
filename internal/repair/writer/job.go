package writer

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Action is what a step does.
type Action uint8

// The actions.
const (
	// Create puts Content at a Path where nothing is.
	Create Action = iota
	// Replace puts Content in place of the file at Path.
	Replace
	// Rename moves a file or directory From one path to a Path where nothing is.
	Rename
	// Remove takes away the file at Path.
	Remove
	// RemoveDir takes away the directory at Path, which must be empty by then.
	RemoveDir
)

// Step is one change. Its paths lead down from the job's directory, and are joined by "/".
type Step struct {
	Action     Action
	Path, From string
	Content    Content
}

// Content is the bytes of a new file, with the digest that they must have.
type Content struct {
	Open      func() (io.ReadCloser, error)
	Algorithm digest.Algorithm
	Digest    string
	// Displaced is true if the bytes come from a file that the same job replaces, as when two files were swapped.
	// Their temporary file is then kept after a failure, because the next run has no other source.
	Displaced bool
}

// Place is a directory on disk. Base must exist, and may lead through links. Path leads down from there through
// no link, and is created where it is missing.
type Place struct{ Base, Path string }

// Job is the changes to one directory.
type Job struct {
	Dir, Backup Place
	Steps       []Step
	// Changed reports whether the directory differs from what the steps were planned for. It must ignore names
	// that start with ownPrefix, which are this job's temporary files.
	Changed func(ownPrefix string) bool
}

// ErrChanged says that someone else is writing to the directory.
var ErrChanged = errors.New("it changed after it was checked, so another program may be writing to it")

// Apply carries out the steps in order, and returns how many it did.
func (j *Job) Apply(ctx context.Context) (done int, err error) {
	store, err := j.openLocked(ctx, likeParent)
	if err != nil {
		return 0, err
	}
	defer store.close()
	if j.Changed(store.prefix) {
		return 0, ErrChanged
	}
	t := &transaction{Job: j, store: store, seen: map[string]fs.FileInfo{}, staged: make([]string, len(j.Steps))}
	defer func() { t.cleanUp(done) }()
	if err := t.prepare(); err != nil {
		return 0, err
	}
	if j.Changed(store.prefix) {
		return 0, ErrChanged
	}
	// An interruption is not heeded from here on, since the rest is quick and is better done whole.
	t.committing = true
	for i := range j.Steps {
		if err := t.commit(i); err != nil {
			return i, fmt.Errorf("%s: %w", j.Steps[i].Path, err)
		}
	}
	return len(j.Steps), nil
}

func (j *Job) openLocked(ctx context.Context, dirMode fs.FileMode) (*tree, error) {
	for _, step := range j.Steps {
		if !isPlainPath(step.Path) || step.Action == Rename && !isPlainPath(step.From) {
			return nil, fmt.Errorf("%q: %w", step.Path, errBadPath)
		}
	}
	top, err := openTree(ctx, j.Dir, dirMode)
	if err != nil {
		return nil, err
	}
	if err := top.lock(); err != nil {
		top.close()
		return nil, err
	}
	return top, nil
}

// transaction is the state of one call of Apply.
type transaction struct {
	*Job
	store, backup *tree
	// seen has what is at each path of a step, or nil where nothing is.
	seen map[string]fs.FileInfo
	// staged has the name of each step's temporary file, if it has one.
	staged []string
	// marker is an empty temporary file. If it is left behind, it tells the next run that empty directories are
	// the unfinished work of this one.
	marker     string
	committing bool
}

func (t *transaction) prepare() (err error) {
	for i, step := range t.Steps {
		if t.staged[i], err = t.prepareStep(step); err != nil {
			return fmt.Errorf("%s: %w", step.Path, err)
		}
	}
	if slices.ContainsFunc(t.Steps, removesDir) {
		if t.marker, err = t.store.stage(Content{Open: openNothing}, nil); err != nil {
			return err
		}
	}
	return t.store.syncDir("")
}

func removesDir(step Step) bool { return step.Action == RemoveDir }

func (t *transaction) prepareStep(step Step) (staged string, err error) {
	old, err := t.store.lstat(step.Path)
	if err != nil {
		return "", err
	}
	t.seen[step.Path] = old
	switch step.Action {
	case Create:
		if old != nil {
			return "", errExists
		}
		return t.store.stageVerified(step.Content, nil)
	case Replace:
		if err := t.save(step.Path, old); err != nil {
			return "", err
		}
		return t.store.stageVerified(step.Content, old)
	case Rename:
		return "", t.prepareRename(step, old)
	case Remove:
		return "", t.save(step.Path, old)
	default:
		if old == nil || !old.IsDir() {
			return "", ErrChanged
		}
		return "", nil
	}
}

func (t *transaction) prepareRename(step Step, old fs.FileInfo) error {
	from, err := t.store.lstat(step.From)
	t.seen[step.From] = from
	switch {
	case err != nil:
		return err
	case from == nil:
		return ErrChanged
	case old != nil && !sameFile(old, from): // they are the same where the file system ignores letter case
		return errExists
	default:
		return nil
	}
}

// save copies a file to the backup.
func (t *transaction) save(path string, old fs.FileInfo) (err error) {
	if old == nil || !old.Mode().IsRegular() {
		return ErrChanged
	}
	if t.backup == nil {
		t.backup, err = openTree(t.store.ctx, t.Backup, private)
	}
	if err == nil {
		open := func() (io.ReadCloser, error) { return t.store.openFile(path, old) }
		err = t.backup.add(path, Content{Open: open}, old)
	}
	if err != nil {
		return fmt.Errorf("cannot save it in the backup: %w", err)
	}
	return nil
}

func (t *transaction) commit(i int) (err error) {
	step := t.Steps[i]
	if err := t.requireUnchanged(step.Path); err != nil {
		return err
	}
	switch step.Action {
	case Create, Replace:
		err = t.store.rename(t.staged[i], step.Path)
	case Rename:
		if err = t.requireUnchanged(step.From); err == nil {
			err = t.store.rename(step.From, step.Path)
		}
	default:
		if err = t.store.top.Remove(step.Path); err == nil {
			err = t.store.syncDir(slash.Parent(step.Path))
		}
	}
	if err == nil {
		t.seen[step.Path], err = t.store.lstat(step.Path) // a later step may use this path too
	}
	return err
}

func (t *transaction) requireUnchanged(path string) error {
	now, err := t.store.lstat(path)
	if err == nil && !sameFile(t.seen[path], now) {
		return ErrChanged
	}
	return err
}

// cleanUp removes the temporary files, except those that the next run needs to finish a job that broke off.
// A file that cannot be removed is left for the next run too.
func (t *transaction) cleanUp(done int) {
	for i := done; i < len(t.Steps); i++ {
		if t.staged[i] != "" && (!t.committing || !t.Steps[i].Content.Displaced) {
			_ = t.store.top.Remove(t.staged[i])
		}
	}
	if t.marker != "" && (!t.committing || !slices.ContainsFunc(t.Steps[done:], removesDir)) {
		_ = t.store.top.Remove(t.marker)
	}
	if t.backup != nil {
		t.backup.close()
	}
}
