package engine

import (
	"errors"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// take does one step of a pass, on a worker. The outcome is nil if there is nothing to deliver.
func (r *Run) take(s step, p pass) (o *Outcome, beneath steps) {
	defer func() {
		if problem := recover(); problem != nil {
			o, beneath = crashed(s.node, problem), nil
			r.applyPolicy(o)
		}
	}()
	if o = s.ready; o == nil {
		o, beneath = r.visit(s.node, p)
	}
	if o != nil && p.reports {
		r.applyPolicy(o)
	}
	return o, beneath
}

func crashed(n Node, problem any) *Outcome {
	o := &Outcome{Node: n, Batch: n.NewBatch(), Unseen: true}
	suite.ReportCrash(&o.Batch.Reporter, "loading", problem)
	return o
}

// Excludes reports whether the config leaves a node out.
func (r *Run) Excludes(n Node) bool {
	return len(r.Config.Exclude) > 0 && r.Config.Excludes(target.Show(n.Shown(), n.Start.File))
}

func (r *Run) visit(n Node, p pass) (o *Outcome, beneath steps) {
	switch {
	case r.Excludes(n):
		r.Log.Debug("skipped a directory, because the config excludes it", "path", n.Shown())
		return &Outcome{Node: n, Kind: Excluded, Unseen: true}, nil
	case p.reports && r.grouper != nil && r.grouper.HasChecked(n):
		return &Outcome{Node: n, Kind: SeenObject}, nil
	case n.Start.File != "" && n.Start.Err == nil:
		return r.visitFile(n), nil
	case n.isArchive && !n.Start.Down(slash.Parent(n.Key)).CanOpenArchives():
		r.Log.Debug("skipped an archive, because it needs --archives or lies in another", "path", n.Shown())
		return &Outcome{Node: n, Kind: UnopenedArchive, Unseen: true}, nil
	}
	source, err := n.Open()
	if err != nil {
		return r.unread(n, err), nil
	}
	defer source.Close()
	if isOnlyListed(n, source) {
		r.Log.Debug("skipped a directory, because it is listed but does not exist", "path", n.Shown())
		return nil, nil
	}
	role, err := roleOf(n, source)
	var repaired Repaired
	if r.repair != nil && p.reports && err == nil && role != detect.Object {
		repaired = r.repairDirectory(n, source, role)
	}
	if repaired.Stale {
		source.Entries, err = ocfl.List(source.Dir, "")
	}
	switch {
	case err != nil:
		o = r.unread(n, err)
	case role == detect.Object:
		o = p.object(n, source)
	case n.Root != nil:
		o, beneath = r.visitBranch(n, source)
	case role == detect.Root:
		o, beneath = r.visitRoot(n, source, p)
	case role == detect.Extension:
		o = r.visitExtension(n, source)
	default:
		o, beneath = r.search(n, source)
	}
	if problems := problemsAt(n); len(problems) > 0 {
		beneath = chain(ready(unreadEntries(n, problems)), beneath)
	}
	return addRepairs(o, n, repaired), beneath
}

// isOnlyListed recognizes a prefix that a bucket lists although it has no key, as for an unfinished upload.
func isOnlyListed(n Node, source ocfl.Source) bool {
	if len(source.Entries) > 0 || n.Key == "" || n.Wanted.Required || n.Wanted.Role != detect.Plain {
		return false
	}
	_, err := n.Start.Dir.Stat(n.Key)
	return errors.Is(err, fs.ErrNotExist)
}

func problemsAt(n Node) []archive.Problem {
	if n.Key != "" && !archive.Is(n.Key) {
		return nil
	}
	return n.Site().Problems()
}

func roleOf(n Node, source ocfl.Source) (detect.Role, error) {
	switch {
	case n.Wanted.Role != detect.Plain:
		return n.Wanted.Role, nil
	case n.Root == nil:
		return detect.RoleOf(source)
	case detect.IsObject(source):
		return detect.Object, nil
	default:
		return detect.Plain, nil
	}
}

func (r *Run) unread(n Node, err error) *Outcome {
	r.Log.Debug("could not open a directory", "path", n.Shown(), "error", err)
	batch := n.NewBatch()
	r.Checks.Tree.Run(ocfl.UnreadTree(err), &batch.Reporter)
	return &Outcome{Node: n, Batch: batch, Unseen: true}
}

// unreadEntries reports the entries that a volume had to leave out. An object may be among them.
func unreadEntries(top Node, problems []archive.Problem) *Outcome {
	batch := top.NewBatch()
	for _, problem := range problems {
		batch.Report(catalog.Rule("RUN001"), ocfl.Place{}, check.ListKey(problem.Name),
			"the archive's entry %q was not checked: %v", problem.Name, problem.Err)
	}
	return &Outcome{Node: top, Batch: batch, Unseen: true}
}
