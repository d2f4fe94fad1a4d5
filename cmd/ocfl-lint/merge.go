package main

import (
	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func newMergeCommand() *cobra.Command {
	var (
		options lint.MergeOptions
		output  outputFlags
	)
	command := &cobra.Command{
		Use:   "merge REPORT.json...",
		Short: "Join the JSON reports of all the shards of a run",
		Long: `Join the JSON reports of all the shards of a run into the report that one whole
run would give. A shard that is missing, repeated or from another run gives exit
status 2.`,
		Example: "  ocfl-lint merge --report html=report.html shard-*.json",
		RunE: func(cmd *cobra.Command, reports []string) error {
			options.Reports, options.FailOn = reports, output.failOn
			return output.write(cmd, nil, func(emit func(rules.Finding) error) (report.Summary, error) {
				return lint.Merge(options, emit)
			})
		},
	}
	output.addTo(command)
	return command
}
