package main

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/version"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// outputFlags say which reports to write.
type outputFlags struct {
	format         string
	reports        []string
	category       string
	failOn         string
	color          when
	quiet, verbose bool
}

func (o *outputFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&o.format, "format", "f", "text",
		"the `FORMAT` on standard output: "+strings.Join(report.Formats(), ", "))
	flags.StringArrayVar(&o.reports, "report", nil, "also write a report, given as `FORMAT=FILE`; repeatable")
	flags.StringVar(&o.failOn, "fail-on", "",
		"the lowest `SEVERITY` that fails the run: error (default), warning, note or never")
	flags.StringVar(&o.category, "sarif-category", "",
		"the `NAME` under which code scanning files this run's alerts")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "show only what fails the run")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "show every finding, and whole digests")
	addWhenFlag(command, &o.color, "color", "colour the text report")
	complete(command, "format", report.Formats()...)
	complete(command, "fail-on", "error", "warning", "note", "never")
}

type emitFunc = func(rules.Finding) error

// producer makes the findings of a run.
type producer func(context.Context, emitFunc) (report.Summary, error)

// write runs produce, sends its findings to each report, and returns the exit status as an error.
func (o *outputFlags) write(cmd *cobra.Command, j job, bar *progressBar, produce producer) error {
	ctx, stop := context.WithCancelCause(cmd.Context())
	defer stop(nil)
	reports := &reportSet{onClosedPipe: func() { stop(closedPipe) }}
	defer reports.discard()
	if err := o.open(cmd, j, bar, reports); err != nil {
		return o.reportFailure(j, err)
	}

	summary, err := produce(ctx, reports.write)
	bar.clear()
	if err != nil && ctx.Err() == nil {
		if summary.Paths != nil {
			j.identity.Paths = summary.Paths // a merge learns them from the shards' reports
		}
		return o.reportFailure(j, err)
	}
	if err != nil {
		summary.Interrupted, summary.Complete = true, false
	}
	if j.written, err = reports.finish(summary); err != nil {
		return o.reportFailure(j, err)
	}
	return statusOf(ctx, summary)
}

func statusOf(ctx context.Context, summary report.Summary) error {
	signal, signalled := errors.AsType[interruption](context.Cause(ctx))
	switch {
	case signalled && (summary.Interrupted || signal == closedPipe):
		return signal.status()
	case summary.Failed:
		return exitFindings
	case !summary.Complete:
		return exitUnchecked
	default:
		return nil
	}
}

func (o *outputFlags) reportOptions() report.Options {
	return report.Options{
		Version: version.String(), Rules: lint.Rules(), FailOn: rules.Severity(strings.ToLower(o.failOn)),
		Verbose: o.verbose, Category: o.category,
	}
}

// open adds the report files, and then standard output, to reports.
func (o *outputFlags) open(cmd *cobra.Command, j job, bar *progressBar, reports *reportSet) error {
	options := o.reportOptions()
	if !j.mayReplaceInputs {
		reports.protected = j.inputs
	}
	for _, request := range o.reports {
		if err := reports.addFile(request, options); err != nil {
			return fmt.Errorf("--report: %w", err)
		}
	}
	stdout := cmd.OutOrStdout()
	options.Quiet, options.Color = o.quiet, o.color.colors(stdout)
	screen := bar.erasingWriter(forColor(stdout, options.Color), isTerminal(stdout))
	if err := reports.addStdout(o.format, screen, options); err != nil {
		return fmt.Errorf("--format: %w", err)
	}
	return nil
}
