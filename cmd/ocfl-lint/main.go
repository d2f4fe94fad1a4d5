// Command ocfl-lint checks OCFL storage roots and objects.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/version"
)

// exitStatus is an error that ends the program with that status, and without a message.
type exitStatus int

// The exit statuses, besides 0 and 128 plus a signal.
const (
	exitFindings  exitStatus = 1
	exitUsage     exitStatus = 2
	exitUnchecked exitStatus = 3
)

func (s exitStatus) Error() string { return "exit status " + strconv.Itoa(int(s)) }

func main() {
	preferHugePages()
	tuneGarbageCollector()
	ctx, stop := onInterrupt(context.Background())
	status := execute(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	command := newRootCommand()
	args = preferStoreToCommand(completeWhenFlags(args))
	command.SetArgs(args)
	command.SetOut(stdout)
	command.SetErr(stderr)
	err := command.ExecuteContext(context.WithValue(ctx, commandLineKey{}, args))
	if err == nil {
		return 0
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if isClosedStdout(err) {
		return int(closedPipe.status())
	}
	fmt.Fprintln(stderr, "ocfl-lint:", escape.Text(err.Error()))
	return int(exitUsage)
}

func newRootCommand() *cobra.Command {
	root := newCheckCommand()
	root.Use = "ocfl-lint [PATH...]"
	root.Short = "Check OCFL storage roots and objects"
	root.Version = version.String()
	root.SetVersionTemplate("ocfl-lint {{.Version}}\n")
	root.SilenceErrors, root.SilenceUsage = true, true
	addDebugFlag(root)
	root.AddCommand(
		newCheckCommand(),
		newExplainCommand(),
		newInitCommand(),
		newFixCommand(),
		newLedgerCommand(),
		newMergeCommand(),
		newPropertiesCommand(),
		newRulesCommand(),
		newVersionCommand(),
	)
	return root
}

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print the version",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "ocfl-lint", version.String())
			if version.String() == version.Unknown {
				cmd.PrintErrln("Go did not record the commit. To get it, build in a clone with -buildvcs=true.")
			}
			return err
		},
	}
}
