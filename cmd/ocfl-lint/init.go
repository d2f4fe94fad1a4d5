package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/setup"
	"github.com/ocfl-lint/ocfl-lint/internal/version"
)

const initHelp = `Set up the working directory for ocfl-lint.

It writes .ocfl-lint.yaml with the stores that it finds. In a git repository, it
also adds the .gitattributes lines that protect them, a GitHub workflow and a
pre-commit hook. It keeps what those files already hold, and a second run
changes nothing.`

func newInitCommand() *cobra.Command {
	var dryRun bool
	command := &cobra.Command{
		Use:   "init",
		Short: "Write the config, and set up git, GitHub and pre-commit",
		Long:  initHelp,
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			plan, err := setup.NewPlan(cmd.Context(), cmp.Or(version.ReleaseTag(), "main"))
			if err != nil {
				return err
			}
			var text strings.Builder
			if dryRun {
				describePlan(&text, plan)
			} else {
				err = applyPlan(&text, plan)
			}
			_, writeErr := io.WriteString(cmd.OutOrStdout(), text.String())
			return cmp.Or(err, writeErr)
		},
	}
	command.Flags().BoolVar(&dryRun, "dry-run", false, "show what would be written, and write nothing")
	return command
}

func describePlan(text *strings.Builder, plan *setup.Plan) {
	for _, edit := range plan.Edits {
		fmt.Fprintf(text, "%s:\n", editHeading(edit, "Would create", "Would add to"))
		for line := range strings.Lines(edit.Added) {
			fmt.Fprintln(text, strings.TrimRight("    "+escape.Text(strings.TrimRight(line, "\r\n")), " "))
		}
	}
	writeNotes(text, plan, nil)
}

func applyPlan(text *strings.Builder, plan *setup.Plan) error {
	err := plan.Apply(func(edit *setup.Edit) { fmt.Fprintln(text, editHeading(edit, "Created", "Added to")) })
	if err == nil {
		writeNotes(text, plan, plan.Next)
	}
	return err
}

func editHeading(edit *setup.Edit, create, add string) string {
	if edit.IsNew {
		return create + " " + escape.Text(edit.File)
	}
	return add + " " + escape.Text(edit.File)
}

func writeNotes(text *strings.Builder, plan *setup.Plan, next []string) {
	if len(plan.Edits) == 0 {
		text.WriteString("Nothing to write.\n")
	}
	if len(plan.Notes)+len(next) > 0 {
		text.WriteString("\n")
	}
	for _, note := range slices.Concat(plan.Notes, next) {
		fmt.Fprintln(text, escape.Text(note))
	}
}
