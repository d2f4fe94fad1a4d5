package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os/user"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
)

// ledgerFlags are common to the ledger's subcommands.
type ledgerFlags struct{ file, format string }

// check gives the format its default, which is the first of the two that the command has.
func (f *ledgerFlags) check(cmd *cobra.Command, usual, other string) error {
	if !cmd.Flags().Changed("format") {
		f.format = usual
	}
	switch {
	case f.file == "":
		return fmt.Errorf("%s needs --ledger FILE", cmd.Name())
	case f.format != usual && f.format != other:
		return fmt.Errorf("--format is %s or %s here, not %q", usual, other, f.format)
	default:
		return nil
	}
}

func newLedgerCommand() *cobra.Command {
	var flags ledgerFlags
	cmd := &cobra.Command{
		Use:   "ledger",
		Short: "Show or export what earlier runs found, or record a decision",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("ledger needs one of status, history, accept and export")
		},
	}
	cmd.PersistentFlags().StringVar(&flags.file, "ledger", "", "the ledger `FILE` (required)")
	cmd.PersistentFlags().StringVarP(&flags.format, "format", "f", "text",
		"the output `FORMAT`: text or json; for export, csv (its default) or premis")
	cmd.AddCommand(newLedgerStatusCommand(&flags), newLedgerHistoryCommand(&flags), newLedgerAcceptCommand(&flags),
		newLedgerExportCommand(&flags))
	return cmd
}

func newLedgerStatusCommand(flags *ledgerFlags) *cobra.Command {
	return &cobra.Command{
		Use:     "status --ledger FILE",
		Short:   "Show the condition of the objects, open problems and the log of runs",
		Example: "  ocfl-lint ledger status --ledger ledger.db",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			status := func(l *ledger.Ledger) (*audit.Status, error) { return audit.StatusOf(l, time.Now()) }
			return askLedger(cmd, flags, ledger.Inspect, printStatus, status)
		},
	}
}

func newLedgerHistoryCommand(flags *ledgerFlags) *cobra.Command {
	return &cobra.Command{
		Use:   "history ID --ledger FILE",
		Short: "Show all that is known of one object",
		Long: `Show all that is known of one object: its verifications, failures, new versions
and moves, and the decisions on it. In place of ID, you can give the object's path
from the top of the store.`,
		Example: "  ocfl-lint ledger history urn:example:letters --ledger ledger.db",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			history := func(l *ledger.Ledger) (objectList[audit.Object], error) {
				objects, err := audit.History(l, args[0], time.Now())
				return objectList[audit.Object]{objects}, err
			}
			return askLedger(cmd, flags, ledger.Inspect, printHistory, history)
		},
	}
}

func newLedgerAcceptCommand(flags *ledgerFlags) *cobra.Command {
	var decision audit.Decision
	cmd := &cobra.Command{
		Use:   "accept ID... --reason TEXT --ledger FILE",
		Short: "Record that you accept a reported change, loss or failure",
		Long: `Record that you accept the problems that a run has reported for an object
(HIS001 to HIS005), and print them. Before you do, try to restore the object, and
check it with --recheck.

A gone object is no longer expected. A changed history becomes the known one, so a
further change is still found. Damage that remains is reported again when the object
is next checked. What could not be read (RUN008) cannot be accepted.

In place of ID, you can give the object's path from the top of the store.
A directory means all the gone objects beneath it.`,
		Example: `  ocfl-lint ledger accept urn:example:letters --ledger ledger.db --reason "Withdrawn by the depositor"
  ocfl-lint ledger accept urn:example:maps --code HIS001 --ledger ledger.db --reason "Corrected a name"`,
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if strings.TrimSpace(decision.Reason) == "" {
				return errors.New("accept needs --reason TEXT, which the ledger keeps as evidence")
			}
			decision.Time, decision.By = time.Now(), cmp.Or(decision.By, userName())
			accept := func(l *ledger.Ledger) (objectList[audit.Acceptance], error) {
				accepted, err := audit.Accept(l, decision, args...)
				return objectList[audit.Acceptance]{accepted}, err
			}
			return askLedger(cmd, flags, ledger.OpenExisting, printAccepted, accept)
		},
	}
	cmd.Flags().StringVar(&decision.Reason, "reason", "", "the `TEXT` that says why (required)")
	cmd.Flags().StringArrayVar(&decision.Codes, "code", nil, "accept only this `CODE` or family; repeatable")
	cmd.Flags().StringVar(&decision.By, "by", "", "the `NAME` of who decided (default: the user's login name)")
	return cmd
}

// objectList leaves room in the JSON for more fields.
type objectList[T any] struct {
	Objects []T `json:"objects"`
}

// askLedger opens the ledger, and prints the answer in the format that was asked for.
func askLedger[T any](cmd *cobra.Command, flags *ledgerFlags, open func(string) (*ledger.Ledger, error),
	printText func(*ledgerPage, T), ask func(*ledger.Ledger) (T, error),
) error {
	if err := flags.check(cmd, "text", "json"); err != nil {
		return err
	}
	l, err := open(flags.file)
	if err != nil {
		return err
	}
	answer, err := ask(l)
	if err := cmp.Or(err, l.Close()); err != nil {
		return err
	}
	if flags.format == "json" {
		return printLedgerJSON(cmd.OutOrStdout(), answer)
	}
	page := newLedgerPage(cmd.OutOrStdout())
	printText(page, answer)
	return page.flush()
}

func printLedgerJSON[T any](out io.Writer, answer T) error {
	spelt := json.MarshalToFunc(func(e *jsontext.Encoder, s string) error {
		return e.WriteToken(jsontext.String(escape.SpellBytes(s)))
	})
	text, err := json.Marshal(answer, json.WithMarshalers(spelt), jsontext.WithIndent("  "))
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, escape.JSON(string(text)))
	return err
}

func userName() string {
	if current, err := user.Current(); err == nil {
		return current.Username
	}
	return "an unknown user"
}
