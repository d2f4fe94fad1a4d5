package main

import (
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ocfl-lint/ocfl-lint/report"
)

// job is what is known of a run even if it cannot start.
type job struct {
	// identity holds the paths and the shard. They label the metrics, which must stay the same series.
	identity report.Summary
	// inputs are the files that the run reads.
	inputs []string
	// mayReplaceInputs lets the report of a finished run replace an input. That of a failed run never does.
	mayReplaceInputs bool
	// recurring is true for a run that is scheduled, so that its report files hold the result of the run before.
	recurring bool
	// written are the report files that the run has completed.
	written []string
}

// reportFailure replaces the report files of a run that ends with exit status 2, so that nobody takes an earlier
// result for the current one. It returns cause.
//
// The reports of a run by hand are left alone, since a typing error should not destroy them. Metrics are always
// replaced, even if this run has just written them: they must not show success when the exit status is 2.
func (o *outputFlags) reportFailure(j job, cause error) error {
	summary := j.identity
	summary.Aborted, summary.Started = cause.Error(), time.Now()
	for _, request := range o.reports {
		format, name := parseRequest(request)
		if format != "prometheus" && (!j.recurring || slices.Contains(j.written, name)) {
			continue
		}
		if !isReplaceable(name) {
			continue
		}
		reports := reportSet{protected: j.inputs}
		if reports.addFile(request, o.reportOptions()) == nil {
			_, _ = reports.finish(summary) // cause is the error to show; the alert on old metrics covers this one
		}
		reports.discard()
	}
	return cause
}

// commandLineKey is the context key for the program's arguments.
type commandLineKey struct{}

// reportFlagErrors makes a wrong flag fail the command's reports too. Parsing stops at the first wrong flag,
// so the command line is parsed again, leniently, to find the reports.
func (o *outputFlags) reportFlagErrors(command *cobra.Command, describe func(*cobra.Command, []string) job) {
	command.SetFlagErrorFunc(func(cmd *cobra.Command, cause error) error {
		if cmd != command {
			return cause // a subcommand inherits this function
		}
		commandLine, _ := cmd.Context().Value(commandLineKey{}).([]string)
		_, args, _ := cmd.Root().Find(commandLine)
		flags := cmd.Flags()
		flags.ParseErrorsAllowlist.UnknownFlags, o.reports = true, nil
		_ = flags.ParseAll(args, func(flag *pflag.Flag, value string) error {
			_ = flags.Set(flag.Name, value)
			return nil
		})
		j := describe(cmd, flags.Args())
		// A misspelt flag may name an input, as in "--baselin old.json".
		for _, arg := range args {
			if _, value, found := strings.Cut(arg, "="); found && strings.HasPrefix(arg, "--") {
				arg = value
			}
			j.inputs = append(j.inputs, arg)
		}
		return o.reportFailure(j, cause)
	})
}
