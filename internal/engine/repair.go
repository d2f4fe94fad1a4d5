package engine

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// Checked is a directory whose checks have just run, with its model. A Repair hook must not keep it.
type Checked struct {
	Node
	Source ocfl.Source
	Tree   *ocfl.Tree
	// Object or StorageRoot is set if the directory is one.
	Object      *ocfl.Object
	StorageRoot *ocfl.Root
	Extensions  []*ocfl.Extension
	// Batch holds its faults, before policy.
	Batch *policy.Batch
}

// Repaired is what a Repair hook did.
type Repaired struct {
	// Repairs go into the directory's outcome.
	Repairs []report.Repair
	// Stale is true if the directory may have changed, so that it must be checked again.
	Stale bool
	// Explain, if set, is called with each fault that remains, and may add a hint.
	Explain func(*check.Fault)
}

// IsRepairing reports whether a mode has a Repair hook.
func (r *Run) IsRepairing() bool { return r.repair != nil }

func (r *Run) repairObject(i *Inspection) Repaired {
	o, batch := i.Object, i.NewObjectBatch(i.Object.ID)
	batch.Reporter, batch.Spec = i.Reporter, o.Spec
	return r.repair(&Checked{
		Node: i.Node, Source: i.Source, Tree: &o.Tree, Object: o, Extensions: o.Extensions, Batch: batch,
	})
}

// repairDirectory checks a directory that is no object only for the Repair hook. The walk checks it once more,
// which costs little and keeps the hook out of all that follows from a root's model.
func (r *Run) repairDirectory(n Node, source ocfl.Source, role detect.Role) Repaired {
	switch {
	case n.Root != nil && n.includesOwnFiles(source.Entries, func(string) bool { return true }):
		return r.repair(r.checkBranch(n, source))
	case n.Root == nil && role == detect.Root && n.includesOwnFiles(source.Entries, isNotExtensions):
		return r.repair(r.checkRoot(n, source))
	case n.Root == nil && role == detect.Extension:
		return r.repair(r.checkExtension(n, source))
	default:
		return Repaired{}
	}
}

func isNotExtensions(name string) bool { return name != ocfl.ExtensionsName }

// addRepairs completes an outcome. It is nil for a sound directory of a hierarchy, unless that was repaired.
func addRepairs(o *Outcome, n Node, repaired Repaired) *Outcome {
	if len(repaired.Repairs) > 0 {
		o = cmp.Or(o, &Outcome{Node: n})
		o.Repairs = repaired.Repairs
	}
	if o != nil && repaired.Explain != nil {
		for _, fault := range o.Faults() {
			repaired.Explain(fault)
		}
	}
	return o
}
