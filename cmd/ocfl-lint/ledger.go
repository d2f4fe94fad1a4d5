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
)

// ledgerFlags are common to the ledger's subcommands.
type ledgerFlags struct{ file, format string }

func newLedgerCommand() *cobra.Command {
	var flags ledgerFlags
	cmd := &cobra.Command{
		Use:   "ledger",
		Short: "Show what earlier runs verified, or record a decision",
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return errors.New("ledger needs one of status, history and accept")
		},
	}
	cmd.PersistentFlags().StringVar(&flags.file, "ledger", "", "the ledger `FILE` (required)")
	cmd.PersistentFlags().StringVarP(&flags.format, "format", "f", "text", "the output `FORMAT`: text or json")
	cmd.AddCommand(newLedgerStatusCommand(&flags), newLedgerHistoryCommand(&flags), newLedgerAcceptCommand(&flags))
	return cmd
}

func newLedgerStatusCommand(flags *ledgerFlags) *cobra.Command {
	return &cobra.Command{
		Use:     "status --ledger FILE",
		Short:   "Show coverage, open problems and the log of runs",
		Example: "  ocfl-lint ledger status --ledger ledger.db",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return askLedger(cmd, flags, ledger.Inspect, printStatus, func(l *ledger.Ledger) (*ledger.Status, error) {
				return l.Status(time.Now())
			})
		},
	}
}

func newLedgerHistoryCommand(flags *ledgerFlags) *cobra.Command {
	return &cobra.Command{
		Use:   "history ID --ledger FILE",
		Short: "Show all that is known of one object",
		Long: `Show all that is known of one object: its verifications, failures, new versions
and moves, and the decisions on it. Its path from the top of the store may stand for ID.`,
		Example: "  ocfl-lint ledger history urn:example:letters --ledger ledger.db",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return askLedger(cmd, flags, ledger.Inspect, printHistory, func(l *ledger.Ledger) (objectList[ledger.Object], error) {
				objects, err := l.History(args[0])
				return objectList[ledger.Object]{objects}, err
			})
		},
	}
}

func newLedgerAcceptCommand(flags *ledgerFlags) *cobra.Command {
	var decision ledger.Decision
	cmd := &cobra.Command{
		Use:   "accept ID... --reason TEXT --ledger FILE",
		Short: "Record that a reported change, loss or failure is in order",
		Long: `Record that what a run has reported of an object (HIS001 to HIS005) is in order.

A gone object is no longer expected. A changed history becomes the known one, so a
further change is still caught. Damage that remains is reported again when the object
is next checked. An object's path from the top of the store may stand for ID.`,
		Example: `  ocfl-lint ledger accept urn:example:letters --ledger ledger.db --reason "Withdrawn by the depositor"`,
		Args:    cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if strings.TrimSpace(decision.Reason) == "" {
				return errors.New("accept needs --reason TEXT, which the ledger keeps as evidence")
			}
			decision.Time, decision.By = time.Now(), cmp.Or(decision.By, userName())
			return askLedger(cmd, flags, ledger.OpenExisting, printAccepted, func(l *ledger.Ledger) (objectList[ledger.Acceptance], error) {
				accepted, err := l.Accept(decision, args...)
				return objectList[ledger.Acceptance]{accepted}, err
			})
		},
	}
	cmd.Flags().StringVar(&decision.Reason, "reason", "", "the `TEXT` that says why (required)")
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
	if flags.file == "" {
		return fmt.Errorf("%s needs --ledger FILE", cmd.Name())
	}
	if flags.format != "text" && flags.format != "json" {
		return fmt.Errorf("--format is text or json here, not %q", flags.format)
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

func printLedgerJSON(out io.Writer, answer any) error {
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
