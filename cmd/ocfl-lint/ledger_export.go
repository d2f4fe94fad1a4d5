package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit/export"
)

func newLedgerExportCommand(flags *ledgerFlags) *cobra.Command {
	var (
		since string
		ids   []string
	)
	cmd := &cobra.Command{
		Use:   "export --ledger FILE",
		Short: "Write the audit trail as CSV or PREMIS",
		Long: `Write the audit trail to standard output: each reading of each object with its outcome,
and each change, loss, repair and decision. The format is csv, or premis for PREMIS 3 XML.`,
		Example: `  ocfl-lint ledger export --ledger ledger.db --since 2026-01-01 > audit.csv
  ocfl-lint ledger export --ledger ledger.db --format premis --id urn:example:letters > letters.xml`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			from, err := parseSince(since)
			if err := cmp.Or(flags.check(cmd, "csv", "premis"), err); err != nil {
				return err
			}
			write := export.CSV
			if flags.format == "premis" {
				write = export.PREMIS
			}
			l, err := ledger.Inspect(flags.file)
			if err != nil {
				return err
			}
			trail, err := audit.OpenTrail(l, from, ids)
			if err == nil {
				err = write(cmd.OutOrStdout(), trail)
			}
			return cmp.Or(err, l.Close())
		},
	}
	cmd.Flags().StringVar(&since, "since", "", "leave out what happened before this `DATE`, such as 2026-01-31")
	cmd.Flags().StringArrayVar(&ids, "id", nil, "only the object with this `ID` or path; repeatable")
	return cmd
}

// parseSince gives a time in the year 0 for "".
func parseSince(text string) (time.Time, error) {
	for _, layout := range []string{"", time.DateOnly, time.RFC3339} {
		if since, err := time.Parse(layout, text); err == nil {
			return since, nil
		}
	}
	return time.Time{},
		fmt.Errorf("--since: %q is not a date such as 2026-01-31, or a time such as 2026-01-31T18:00:00Z", text)
}
