package lint

import (
	"context"
	"errors"

	"github.com/ocfl-lint/ocfl-lint/internal/repair"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// FixOptions say what [Fix] does with its plan. Each field is the command's flag of that name.
// The zero value changes nothing.
type FixOptions struct {
	// Apply repairs a store on disk. It needs Backup, a directory outside every copy for the old files.
	Apply  bool
	Backup string
	// Output is a directory for the repaired files, which are then not written to the store.
	Output string
	// Edits also makes the repairs that no digest proves, for DANS files that a person has just edited.
	Edits bool
}

// Fix is [Run] with repairs. The summary lists them in Repairs, and the findings are those of the store as it is
// left. A repair that fails is no error: it has the status [report.RepairFailed], and its findings remain.
func Fix(ctx context.Context, options Options, fix FixOptions, emit func(rules.Finding) error) (report.Summary, error) {
	if err := fix.checkCombination(&options); err != nil {
		return report.Summary{}, err
	}
	options.fix = &repair.Options{
		Backup: fix.Backup, Output: fix.Output, Edits: fix.Edits, IDs: options.IDs, InGit: options.usesGit(),
	}
	return Run(ctx, options, emit)
}

func (fix FixOptions) checkCombination(options *Options) error {
	switch {
	case fix.Apply && fix.Output != "":
		return errors.New("--apply and --output cannot be used together")
	case fix.Apply && fix.Backup == "":
		return errors.New("--apply needs --backup DIR, a directory outside the store for the old files")
	case !fix.Apply && fix.Backup != "":
		return errors.New("--backup needs --apply")
	case fix.Apply && options.Staged:
		return errors.New("--apply repairs files and not git's index, so it cannot be used with --staged")
	default:
		return nil
	}
}
