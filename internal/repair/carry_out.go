package repair

import (
	"errors"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/plan"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/report"
)

var (
	errNotOnDisk   = errors.New("it is not a directory on disk: use --output")
	errOutsidePath = errors.New("it lies outside PATH, so it has no place beneath --output: name a directory above it")
)

// carryOut does what the options ask with the steps, and notes in each repair what became of it.
func (f *fixer) carryOut(c *engine.Checked, steps []plan.Step, repairs []report.Repair) {
	switch {
	case f.Backup != "":
		f.apply(c, steps, repairs)
	case f.Output != "":
		f.export(c, steps, repairs)
	}
}

func (f *fixer) apply(c *engine.Checked, steps []plan.Step, repairs []report.Repair) {
	backup := f.destination.down(slash.Join(f.backupName(c.Start), c.Key))
	done, err := 0, errNotOnDisk
	if dir, found := f.onDisk(c.Start); found {
		dir.Path = slash.Join(dir.Path, c.Key)
		job := writer.Job{Dir: dir, Backup: backup.Place}
		job.Changed = func(ownPrefix string) bool { return changed(c, ownPrefix) }
		for _, step := range steps {
			job.Steps = append(job.Steps, step.Step)
		}
		done, err = job.Apply(f.run.Context)
	}
	f.run.Log.Debug("applied a repair", "path", c.Shown(), "steps", len(steps), "done", done, "error", err)
	for i, step := range steps {
		if i >= done {
			fail(&repairs[i], err)
			continue
		}
		repairs[i].Status = report.RepairDone
		if step.Action == writer.Replace || step.Action == writer.Remove {
			repairs[i].Backup = backup.down(step.Path).shown
		}
	}
}

// backupName returns the name of a store's directory in the backup.
func (f *fixer) backupName(start *engine.Start) string {
	name := start.Name()
	hasSameName := func(s *engine.Start) bool { return s.Err == nil && s.Index < start.Index && s.Name() == name }
	if name == "" || slices.ContainsFunc(f.run.Starts, hasSameName) {
		name += "-" + strconv.Itoa(start.Index+1)
	}
	return name
}

// changed reports whether a directory is no longer as it was checked.
func changed(c *engine.Checked, ownPrefix string) bool {
	source, err := openOrEmpty(c.Node) // anew, since the directory itself may have been replaced
	if err != nil {
		return true
	}
	defer source.Close()
	return load.Changed(withoutNames{source.Dir, ownPrefix}, c.Tree)
}

// withoutNames leaves the names with a prefix out of a directory's listing.
type withoutNames struct {
	store.Dir
	prefix string
}

func (d withoutNames) List() ([]store.Entry, error) {
	entries, err := d.Dir.List()
	hasPrefix := func(e store.Entry) bool { return strings.HasPrefix(e.Name, d.prefix) }
	return slices.DeleteFunc(slices.Clone(entries), hasPrefix), err
}

// export writes the new files. A removal, and the old name of a rename, are left to the user.
func (f *fixer) export(c *engine.Checked, steps []plan.Step, repairs []report.Repair) {
	renamed := map[string]bool{}
	for _, step := range steps {
		renamed[step.From] = true
	}
	dir, base := f.addressOf(c.Node), f.destination.path
	into := f.destination
	if slash.Within(base, dir) {
		into, base = into.down(slash.Rel(base, dir)), dir
	}
	job := writer.Job{Dir: into.Place}
	var exported []*report.Repair
	for i, step := range steps {
		switch file := slash.Join(dir, step.Path); {
		case step.Content.Open == nil || renamed[step.Path]:
		case !slash.Within(base, file):
			fail(&repairs[i], errOutsidePath)
		default:
			step.Path = slash.Rel(base, file)
			job.Steps, exported = append(job.Steps, step.Step), append(exported, &repairs[i])
		}
	}
	if len(exported) == 0 {
		return
	}
	done, err := job.Export(f.run.Context)
	f.run.Log.Debug("wrote repaired files", "path", c.Shown(), "files", len(exported), "done", done, "error", err)
	for i, repair := range exported {
		if i < done {
			repair.Status, repair.Output = report.RepairWritten, into.down(job.Steps[i].Path).shown
		} else {
			fail(repair, err)
		}
	}
}

func fail(repair *report.Repair, err error) {
	repair.Status, repair.Error = report.RepairFailed, err.Error()
	if errors.Is(err, fs.ErrPermission) {
		repair.Error += "; fix must be able to write in the directories of the file, of its object, and of the " +
			"backup or output, and it never changes their permissions"
	}
}
