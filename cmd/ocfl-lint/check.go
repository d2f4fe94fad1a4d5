package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
)

const checkHelp = `Check OCFL storage roots and objects.

PATH can be:
  a storage root, an object, or anything inside one
  a directory to search for roots and objects
  a single inventory.json
  an extension's directory, or its definition in Markdown
  a .zip, .tar or .tar.gz file
  s3://bucket/prefix
  layers:DIR,DIR for a store that is kept in layers
Without a PATH, the paths in the config file are checked, or else the working
directory.

Exit status:
  0    everything was checked, and no finding is as severe as --fail-on
  1    a finding is at least as severe as --fail-on
  2    the run could not start, or could not write a report
  3    no finding fails the run, but something could not be checked
  128+ a signal stopped the run; the reports are still written`

const checkExamples = `  ocfl-lint /srv/store
  ocfl-lint /srv/store --id urn:example:letters
  ocfl-lint /srv/store --ledger fixity.db --budget 6h --report html=report.html
  ocfl-lint --staged`

func newCheckCommand() *cobra.Command {
	return withCheck(lint.Run, &cobra.Command{
		Use:     "check [PATH...]",
		Short:   "Check stores (the default command)",
		Long:    checkHelp,
		Example: checkExamples,
	})
}

// checkFunc is [lint.Run], or another function that takes the same options.
type checkFunc func(context.Context, lint.Options, emitFunc) (report.Summary, error)

// withCheck gives a command the arguments, flags, reports and exit statuses of a check.
func withCheck(check checkFunc, command *cobra.Command) *cobra.Command {
	var flags checkFlags
	flags.addTo(command)
	command.Args = cobra.ArbitraryArgs
	command.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := flags.resolve(cmd, paths); err != nil {
			return flags.output.reportFailure(flags.job(cmd), err)
		}
		bar := newProgressBar(cmd, flags.progress, flags.output.quiet)
		flags.options.Progress = bar.updater()
		run := func(ctx context.Context, emit emitFunc) (report.Summary, error) {
			return check(ctx, flags.options, emit)
		}
		return flags.output.write(cmd, flags.job(cmd), bar, run)
	}
	flags.output.reportFlagErrors(command, func(cmd *cobra.Command, paths []string) job {
		_ = flags.resolve(cmd, paths) // the error in the flags is the one to report
		return flags.job(cmd)
	})
	return command
}
