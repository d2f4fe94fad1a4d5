package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// reportSet holds the reports that one run writes.
type reportSet struct {
	outputs []*output
	// protected are the files that a further report may not replace.
	protected []string
	// onClosedPipe is called when standard output has no reader any more.
	onClosedPipe func()
}

// output is one report.
type output struct {
	report.Writer
	// file is nil for standard output.
	file *reportFile
	// closed is true once the reader has gone.
	closed bool
}

// parseRequest splits the value of --report.
func parseRequest(request string) (format, name string) {
	format, name, _ = strings.Cut(request, "=")
	return strings.ToLower(format), name
}

func (r *reportSet) addFile(request string, options report.Options) error {
	format, name := parseRequest(request)
	if name == "" {
		return fmt.Errorf("%q is not FORMAT=FILE", request)
	}
	file, err := createReportFile(name, r.protected)
	if err != nil {
		return err
	}
	r.protected = append(slices.Clip(r.protected), name)
	writer, err := report.NewWriter(format, file, options)
	r.outputs = append(r.outputs, &output{Writer: writer, file: file}) // even after an error, so that it is discarded
	return err
}

func (r *reportSet) addStdout(format string, stdout io.Writer, options report.Options) error {
	writer, err := report.NewWriter(strings.ToLower(format), stdout, options)
	r.outputs = append(r.outputs, &output{Writer: writer})
	return err
}

func (r *reportSet) write(finding rules.Finding) error {
	for _, out := range r.outputs {
		if out.closed {
			continue
		}
		if err := r.explain(out, out.Write(finding)); err != nil {
			return err
		}
	}
	return nil
}

// finish completes every report that it can. It returns the names of the files that it wrote, and the first error.
func (r *reportSet) finish(summary report.Summary) (written []string, first error) {
	for _, out := range r.outputs {
		if out.closed {
			continue
		}
		err := out.Finish(summary)
		if err == nil && out.file != nil {
			if err = out.file.commit(); err == nil {
				written = append(written, out.file.name)
			}
		}
		first = cmp.Or(first, r.explain(out, err))
	}
	return written, first
}

// explain adds the report's name to an error. A closed pipe is no error: the reader has seen enough.
func (r *reportSet) explain(out *output, err error) error {
	if err == nil {
		return nil
	}
	if isClosedStdout(err) {
		out.closed = true
		r.onClosedPipe()
		return nil
	}
	name := "standard output"
	if out.file != nil {
		name = out.file.name
	}
	return fmt.Errorf("cannot write the report to %s: %w", name, store.WithoutPath(err))
}

// discard drops the reports that were not finished.
func (r *reportSet) discard() {
	for _, out := range r.outputs {
		if out.file != nil {
			out.file.close()
		}
	}
}
