package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
)

const fixHelp = `Check a store, and repair the damage for which a digest proves the right bytes.

By itself, fix changes nothing. It prints a plan: what is wrong, what would be
done, from where, and what proves it. Add --apply and --backup to repair a store
on disk, or --output to get the repaired files for any other store.

It restores content, inventories, sidecars and declarations from the object
itself or from a --replica, and moves files such as .DS_Store to the backup.
A lost object, or lost later versions, are restored only if --id names the object.
fix never generates a new inventory, and never changes a replica.

It takes the flags of a check, and does not repair a finding that they hide.
The exit status is that of a check of the store after the repairs.`

const fixExamples = `  ocfl-lint fix /srv/store --replica /mnt/mirror
  ocfl-lint fix /srv/store --replica /mnt/mirror --apply --backup /srv/before-fix
  ocfl-lint fix s3://vault/store --replica /srv/store --output upload
  ocfl-lint fix store --edits --apply --backup ../before-fix`

func newFixCommand() *cobra.Command {
	var fix lint.FixOptions
	command := &cobra.Command{
		Use:     "fix [PATH...]",
		Short:   "Plan and make the repairs that a digest proves",
		Long:    fixHelp,
		Example: fixExamples,
	}
	flags := command.Flags()
	flags.BoolVar(&fix.Apply, "apply", false, "repair the store, which must be on disk; needs --backup")
	flags.StringVar(&fix.Backup, "backup", "", "first save each old file beneath this `DIR`, outside the store")
	flags.StringVar(&fix.Output, "output", "", "write the repaired files beneath this `DIR`, and not into the store")
	flags.BoolVar(&fix.Edits, "edits", false,
		"also correct DANS files that a person has edited, and renew their sidecars")
	cobra.CheckErr(errors.Join(command.MarkFlagDirname("backup"), command.MarkFlagDirname("output")))

	return withCheck(func(ctx context.Context, options lint.Options, emit emitFunc) (report.Summary, error) {
		if flags.Changed("output") && fix.Output == "" {
			return report.Summary{}, errors.New("--output needs a value, and is empty")
		}
		return lint.Fix(ctx, options, fix, emit)
	}, command)
}
