package main

import (
	"cmp"
	"context"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

const mergeHelp = `Join the JSON reports of all the shards of a run. The result is the report that
one run over all the objects would give.

The exit status is 2 if a shard is missing, is given twice, is too old, or belongs
to another run. Otherwise it is that of a check.`

func newMergeCommand() *cobra.Command {
	var (
		options lint.MergeOptions
		output  outputFlags
	)
	describe := func(_ *cobra.Command, reports []string) job {
		return job{inputs: reports, mayReplaceInputs: true, recurring: true}
	}
	command := &cobra.Command{
		Use:     "merge REPORT.json...",
		Short:   "Join the JSON reports of all the shards of a run",
		Long:    mergeHelp,
		Example: "  ocfl-lint merge --report html=report.html shard-*.json",
		RunE: func(cmd *cobra.Command, reports []string) error {
			options.Reports, options.FailOn = reports, output.failOn
			merge := func(ctx context.Context, emit emitFunc) (report.Summary, error) {
				return lint.Merge(options, func(f rules.Finding) error { return cmp.Or(emit(f), ctx.Err()) })
			}
			return output.write(cmd, describe(cmd, reports), nil, merge)
		},
	}
	command.Flags().StringVar(&options.MaxReportAge, "max-report-age", "",
		"refuse a shard that ended more than this `AGE` ago, such as 20h")
	output.addTo(command)
	output.reportFlagErrors(command, describe)
	return command
}
