package run

import (
	"cmp"
	"errors"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	run001 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN001", Severity: rules.Error, Citation: exitStatuses,
		Title: "Something could not be read",
		Explanation: "A file or directory could not be read, or one of ocfl-lint's checks crashed on it. That says nothing of " +
			"whether it is sound, so the run is incomplete: neither a pass nor damage.",
		Remedy: "Mend the permissions or the storage, and run again. An input/output error may mean a failing disk. A " +
			"crash is a bug in ocfl-lint: please report it.",
	})
	run002 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN002", Severity: rules.Error, Citation: limits,
		Title: "An input is past a limit",
		Explanation: "The limits lie well above what real stores bring, and keep damaged input from exhausting the machine. " +
			"What is past one was not checked.",
		Remedy: "Look at the file: it is more likely damaged than truly that large or deep.",
	})
	run003 = trait.With(trait.NotChecked, &rules.Rule{
		Code: "RUN003", Severity: rules.Error, Citation: exitStatuses,
		Title: "Content is not at hand",
		Explanation: "The file is a Git LFS pointer, or lies in cold storage. Its bytes may well be sound, but could not be " +
			"read.",
		Remedy: "Fetch the content with git lfs pull, or restore it from cold storage. To check the rest without it, use " +
			"--no-fixity or ignore this code.",
	})
	run004 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN004", Severity: rules.Error, Citation: exitStatuses,
		Title: "An object changed while it was checked",
		Explanation: "Something wrote to the object during its check, and again during a second try. Findings on a " +
			"half-written object would be false alarms, so none are given.",
		Remedy: "Run again when the object is at rest, or check a snapshot of the storage.",
	})
)

func checkFailures(tree *ocfl.Tree, r *check.Reporter) {
	for _, failure := range tree.Failures {
		node, err := failure.Node, failure.Err
		name := cmp.Or(node.Path, "it")
		switch {
		case errors.Is(err, store.ErrLimit):
			r.Report(run002, node.Place(), check.ListKey(), "%s was not checked: %v", name, err)
		case errors.Is(err, store.ErrOffline):
			fault := r.Report(run003, node.Place(), check.ListKey(), "%s was not checked: %v", name, err)
			if node.ContentFile == nil { // it is no content, but says what the content should be
				fault.Blocks("E", "DFT", "OVP")
			}
			if errors.Is(err, ocfl.ErrLFSPointer) {
				fault.Hint("run git lfs pull; in a workflow, check out with lfs: true")
			}
		case errors.Is(err, store.ErrChanged):
			r.Report(run004, node.Place(), check.ListKey(), "%s was not checked: %v", name, err)
		default:
			r.Report(run001, node.Place(), check.ListKey(), "%s was not checked: %v", name, err)
		}
	}
}
