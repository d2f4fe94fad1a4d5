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
		Explanation: "A file or directory could not be read, or one of ocfl-lint's checks crashed on it. It may be " +
			"sound or damaged. So the run is incomplete: it does not pass, and it does not report damage.",
		Remedy: "Correct the permissions or repair the storage, and run again. An input/output error may mean a " +
			"failing disk. A crash is a bug in ocfl-lint: please report it.",
	})
	run002 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN002", Severity: rules.Error, Citation: limits,
		Title: "An input is past a limit",
		Explanation: "ocfl-lint has limits on size and depth, so that damaged input cannot use up the machine's " +
			"memory or time. They are far above what real stores need. Input that is past a limit is not checked.",
		Remedy: "Look at the file. It is more likely to be damaged than to be really that large or deep.",
	})
	run003 = trait.With(trait.NotChecked, &rules.Rule{
		Code: "RUN003", Severity: rules.Error, Citation: exitStatuses,
		Title: "Content is not available to read",
		Explanation: "The file is a Git LFS pointer, or is in cold storage. Its content may be sound, but it could " +
			"not be read.",
		Remedy: "Fetch the content with git lfs pull, or restore it from cold storage. To check everything else, use " +
			"--no-fixity or ignore this code.",
	})
	run004 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN004", Severity: rules.Error, Citation: exitStatuses,
		Title: "An object changed while it was checked",
		Explanation: "Something wrote to the object while it was checked, and again during a second attempt. " +
			"Findings on a half-written object would be false alarms, so none are reported.",
		Remedy: "Run again when nothing writes to the object, or check a snapshot of the storage.",
	})
)

func checkFailures(tree *ocfl.Tree, r *check.Reporter) {
	for _, failure := range tree.Failures {
		node, err := failure.Node, failure.Err
		name := cmp.Or(node.Path, "it")
		switch layers, inLayers := errors.AsType[*store.LayersError](err); {
		case inLayers:
			r.Report(run012, node.Place(), check.ListKey(), "%s was not checked: %v", name, err).
				Hint("check them together, with %s as the PATH", layers.Address)
		case errors.Is(err, store.ErrLimit):
			r.Report(run002, node.Place(), check.ListKey(), "%s was not checked: %v", name, err)
		case errors.Is(err, store.ErrOffline):
			fault := r.Report(run003, node.Place(), check.ListKey(), "%s was not checked: %v", name, err)
			if node.ContentFile == nil { // it is metadata, which the checks of content need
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
