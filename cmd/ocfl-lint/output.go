package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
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
	// taken are the files that no report may replace.
	taken []string
}

func (o *outputFlags) addTo(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&o.format, "format", "f", "text", "the `FORMAT` on standard output: "+strings.Join(report.Formats(), ", "))
	flags.StringArrayVar(&o.reports, "report", nil, "also write `FORMAT=FILE`; repeatable")
	flags.StringVar(&o.failOn, "fail-on", "", "the least `SEVERITY` that fails the run: error (default), warning, note or never")
	flags.StringVar(&o.category, "sarif-category", "", "the `NAME` that keeps this run's code scanning alerts apart")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "show only what fails the run")
	flags.BoolVarP(&o.verbose, "verbose", "v", false, "show every finding, and whole digests")
	o.color = "auto"
	addWhenFlag(command, &o.color, "color", "colour the text report")
	complete(command, "format", report.Formats()...)
	complete(command, "fail-on", "error", "warning", "note", "never")
}

// producer makes the findings of a run.
type producer func(emit func(rules.Finding) error) (report.Summary, error)

// write sends a run to each report, and returns its exit status as an error.
func (o *outputFlags) write(cmd *cobra.Command, bar *progressBar, produce producer) error {
	outputs, err := o.open(cmd, bar)
	defer outputs.discard()
	if err != nil {
		return err
	}
	summary, err := produce(outputs.write)
	bar.clear()
	if err != nil && !summary.Interrupted {
		return err
	}
	if err := outputs.finish(summary); err != nil {
		return err
	}
	return statusOf(cmd.Context(), summary)
}

func statusOf(ctx context.Context, summary report.Summary) error {
	signal, signalled := errors.AsType[interruption](context.Cause(ctx))
	switch {
	case summary.Interrupted && signalled:
		return signal.status()
	case summary.Failed:
		return exitFindings
	case !summary.Complete:
		return exitUnchecked
	default:
		return nil
	}
}

// output is one report.
type output struct {
	report.Writer
	// file is nil for standard output.
	file *reportFile
}

type outputs []output

func (o *outputFlags) open(cmd *cobra.Command, bar *progressBar) (all outputs, err error) {
	options := report.Options{Version: version.String(), Rules: lint.Rules(), Verbose: o.verbose, Category: o.category}
	options.FailOn = rules.Severity(strings.ToLower(o.failOn))
	for _, request := range o.reports {
		format, name, _ := strings.Cut(request, "=")
		if name == "" {
			return all, fmt.Errorf("--report: %q is not FORMAT=FILE", request)
		}
		file, err := createReportFile(name, o.taken)
		if err != nil {
			return all, fmt.Errorf("--report: %w", err)
		}
		o.taken = append(o.taken, name)
		writer, err := report.NewWriter(strings.ToLower(format), file, options)
		if all = append(all, output{writer, file}); err != nil {
			return all, fmt.Errorf("--report: %w", err)
		}
	}
	stdout := cmd.OutOrStdout()
	options.Quiet, options.Color = o.quiet, o.color.colors(stdout)
	writer, err := report.NewWriter(strings.ToLower(o.format), bar.beside(forColor(stdout, options.Color), isTerminal(stdout)), options)
	if err != nil {
		return all, fmt.Errorf("--format: %w", err)
	}
	return append(all, output{Writer: writer}), nil
}

func (all outputs) write(finding rules.Finding) error {
	for _, one := range all {
		if err := one.Write(finding); err != nil {
			return one.failed(err)
		}
	}
	return nil
}

// finish completes every report that it can, and returns the first failure.
func (all outputs) finish(summary report.Summary) (failure error) {
	for _, one := range all {
		err := one.Finish(summary)
		if err == nil && one.file != nil {
			err = one.file.commit()
		}
		if err != nil {
			failure = cmp.Or(failure, one.failed(err))
		}
	}
	return failure
}

func (all outputs) discard() {
	for _, one := range all {
		if one.file != nil {
			one.file.discard()
		}
	}
}

func (one output) failed(err error) error {
	name := "standard output"
	if one.file != nil {
		name = one.file.name
	}
	return fmt.Errorf("cannot write the report to %s: %w", name, store.WithoutPath(err))
}
