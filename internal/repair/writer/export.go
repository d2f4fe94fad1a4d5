package writer

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
)

var errOtherBytes = errors.New("a file with other bytes is already there, and is not overwritten")

// Export writes the Content of each step into a directory that is no store, and returns how many it wrote.
// It replaces nothing. A file that is already there with the right digest counts as written.
func (j *Job) Export(ctx context.Context) (done int, err error) {
	output, err := j.openLocked(ctx, fs.ModePerm)
	if err != nil {
		return 0, err
	}
	defer output.close()
	if err := output.removeTemporaries(); err != nil { // they must not be uploaded with the rest
		return 0, err
	}
	for i, step := range j.Steps {
		if err := output.export(step); err != nil {
			return i, fmt.Errorf("%s: %w", step.Path, err)
		}
	}
	return len(j.Steps), nil
}

func (t *tree) export(step Step) error {
	if !step.Content.Algorithm.IsHash() {
		return errNoDigest
	}
	old, err := t.lstat(step.Path)
	switch {
	case err != nil:
		return err
	case old == nil:
		return t.add(step.Path, step.Content, nil)
	case !old.Mode().IsRegular():
		return errExists
	}
	if err = t.verify(step.Path, old, step.Content); errors.Is(err, errWrongDigest) {
		return errOtherBytes
	}
	return err
}

func (t *tree) removeTemporaries() error {
	entries, err := t.locked.ReadDir(-1)
	for _, entry := range entries {
		if err == nil && IsTemporary(entry.Name()) {
			err = t.top.Remove(entry.Name())
		}
	}
	return err
}
