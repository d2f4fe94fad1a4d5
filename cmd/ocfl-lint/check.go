package main

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

const checkHelp = `Check OCFL storage roots and objects.

PATH is a storage root, an object, anything inside one, a directory to search, a
lone inventory.json, an extension's directory or Markdown definition, a .zip,
.tar or .tar.gz file, or s3://bucket/prefix. Without one, it is the config's
paths, or else the working directory.

Exit status:
  0    all was checked, and no finding reaches --fail-on
  1    a finding reaches --fail-on
  2    the run could not start, or could not write its report
  3    no such finding, but something could not be checked
  128+ interrupted by that signal; the reports are still written`

const checkExamples = `  ocfl-lint /srv/store
  ocfl-lint /srv/store --id urn:example:letters
  ocfl-lint /srv/store --ledger fixity.db --budget 6h --report html=report.html
  ocfl-lint --staged`

func newCheckCommand() *cobra.Command {
	var (
		options  lint.Options
		output   outputFlags
		progress = when("auto")
	)
	command := &cobra.Command{
		Use:     "check [PATH...]",
		Short:   "Check stores (the default command)",
		Long:    checkHelp,
		Example: checkExamples,
		Args:    cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, paths []string) error {
			options.Paths, options.FailOn = paths, output.failOn
			if err := completeOptions(cmd, &options); err != nil {
				return err
			}
			output.failOn = options.FailOn
			output.taken = slices.Concat(options.Paths, []string{options.Config, options.Baseline, options.Ledger, options.Ledger + "-lock"})
			bar := newProgressBar(cmd.ErrOrStderr(), progress, output.quiet)
			options.Progress = bar.updater()
			return output.write(cmd, bar, func(emit func(rules.Finding) error) (report.Summary, error) {
				return lint.Run(cmd.Context(), options, emit)
			})
		},
	}
	addCheckFlags(command, &options)
	output.addTo(command)
	addWhenFlag(command, &progress, "progress", "show a progress bar on standard error")
	return command
}

func addCheckFlags(command *cobra.Command, o *lint.Options) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&o.NoFixity, "no-fixity", false, "read no content files; sidecars are still verified")
	flags.StringVar(&o.As, "as", "", "what PATH must be: a `root|object`")
	flags.StringArrayVar(&o.IDs, "id", nil, "check only the object with this `ID`; repeatable")
	flags.StringSliceVar(&o.Select, "select", nil, "report only these `CODES` or families, such as E092,OVP")
	flags.StringSliceVar(&o.Ignore, "ignore", nil, "hide these `CODES` or families")
	flags.StringVar(&o.DANSRevision, "dans-revision", "", "the `REVISION` of the DANS extensions: auto (default), draft or published")
	flags.StringVar(&o.Config, "config", "", "the config `FILE` (default: the nearest .ocfl-lint.yaml upward)")
	flags.StringVar(&o.Baseline, "baseline", "", "hide the findings of this JSON `REPORT`")
	flags.BoolVar(&o.Staged, "staged", false, "check the changed objects as they are in git's index")
	flags.StringVar(&o.ChangedSince, "changed-since", "", "check the objects that differ from git's `REF`")
	flags.StringVar(&o.Ledger, "ledger", "", "remember what was verified in this `FILE`")
	flags.StringVar(&o.Budget, "budget", "", "check the most pressing objects up to a `LIMIT`: 6h, 500GB or 25%")
	flags.StringVar(&o.MaxAge, "max-age", "", "warn of objects not verified within this `AGE`, such as 90d")
	flags.StringVar(&o.MaxRate, "max-rate", "", "read at most this `RATE`, such as 100MB/s")
	flags.StringVar(&o.Shard, "shard", "", "check only part `I/N` of the objects")
	flags.StringVar(&o.S3Endpoint, "s3-endpoint", "", "the `URL` of an S3 server other than AWS")
	flags.BoolVar(&o.S3PathStyle, "s3-path-style", false, "name the bucket in the path, as most other servers need")
	flags.BoolVar(&o.S3Anonymous, "s3-anonymous", false, "send no credentials")
	flags.IntVarP(&o.Jobs, "jobs", "j", 0, "have `N` objects and reads under way (default: 8 for each processor, and at least 64 on S3)")
	complete(command, "as", "root", "object")
	complete(command, "dans-revision", "auto", "draft", "published")
	complete(command, "select", codes()...)
	complete(command, "ignore", codes()...)
}

// completeOptions refuses an empty value, as from an unset variable, that would
// quietly mean something else, and applies the config file.
func completeOptions(cmd *cobra.Command, options *lint.Options) (err error) {
	for _, name := range []string{"changed-since", "ledger", "budget", "shard", "baseline"} {
		if flag := cmd.Flags().Lookup(name); flag.Changed && flag.Value.String() == "" {
			return errors.New("--" + name + " needs a value, and is empty")
		}
	}
	if !cmd.Flags().Changed("config") {
		if options.Config, err = config.Find("."); err != nil {
			return err
		}
	}
	*options, err = options.ApplyConfig()
	return err
}

func complete(command *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
