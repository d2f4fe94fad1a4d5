package main

import (
	"io"
	"log/slog"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/version"
)

// addDebugFlag gives every command the flag --debug, which puts a logger into the command's context.
func addDebugFlag(root *cobra.Command) {
	debug := root.PersistentFlags().Bool("debug", false,
		"log to standard error what was found, opened, skipped and retried, and why")
	root.PersistentPreRun = func(cmd *cobra.Command, _ []string) {
		if !*debug {
			return
		}
		options := &slog.HandlerOptions{Level: slog.LevelDebug}
		log := slog.New(slog.NewTextHandler(escapedLines{cmd.ErrOrStderr()}, options))
		log.Debug("starting", "command", cmd.CommandPath(), "version", version.String())
		cmd.SetContext(debuglog.With(cmd.Context(), log))
	}
}

// escapedLines keeps a file name in a log line from acting as a command to a CI runner. Each write is one line.
type escapedLines struct{ out io.Writer }

func (e escapedLines) Write(line []byte) (int, error) {
	_, err := io.WriteString(e.out, escape.Text(strings.TrimSuffix(string(line), "\n"))+"\n")
	return len(line), err
}
