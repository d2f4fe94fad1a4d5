package main

import (
	"io"
	"os"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/setup"
)

// laterCommands came after the first release, in which each of these words was a PATH.
var laterCommands = []string{"fix", "init", "properties"}

// preferStoreToCommand keeps a call such as "ocfl-lint init --no-fixity" a check, if
// init is its only PATH and is a directory that holds OCFL.
func preferStoreToCommand(args []string) []string {
	if !slices.ContainsFunc(args, func(arg string) bool { return slices.Contains(laterCommands, arg) }) {
		return args
	}
	flags := newRootCommand().LocalFlags()
	flags.SetOutput(io.Discard)
	if flags.Parse(args) != nil || flags.NArg() != 1 || !slices.Contains(laterCommands, flags.Arg(0)) {
		return args
	}
	if info, err := os.Stat(flags.Arg(0)); err != nil || !info.IsDir() || !setup.HoldsOCFL(flags.Arg(0)) {
		return args
	}
	return append([]string{"check"}, args...)
}
