package main

import (
	"errors"
	"io"
	"os"
	"strings"

	"github.com/mattn/go-colorable"
	"github.com/spf13/cobra"
	"golang.org/x/term"
)

// when is the value of --color and --progress: auto, always or never.
type when string

func addWhenFlag(command *cobra.Command, value *when, name, usage string) {
	*value = "auto"
	command.Flags().Var(value, name, usage+": auto, always or never")
	complete(command, name, "auto", "always", "never")
}

// completeWhenFlags makes --color or --progress without a value mean always.
// The flag library has such a feature, but would then refuse "--color never".
func completeWhenFlags(args []string) []string {
	args = append([]string{}, args...)
	for i := 0; i < len(args) && args[i] != "--" && args[0] != cobra.ShellCompRequestCmd; i++ {
		if (args[i] == "--color" || args[i] == "--progress") && (i+1 == len(args) || new(when).Set(args[i+1]) != nil) {
			args[i] += "=always"
		}
	}
	return args
}

func (w *when) String() string { return string(*w) }

func (w *when) Type() string { return "WHEN" }

func (w *when) Set(text string) error {
	switch *w = when(strings.ToLower(text)); *w {
	case "auto", "always", "never":
		return nil
	default:
		return errors.New("use auto, always or never")
	}
}

// holdsFor reports whether to use the feature on out. With auto, out must be a terminal that has control codes.
func (w *when) holdsFor(out io.Writer) bool {
	if *w != "auto" {
		return *w == "always"
	}
	return isTerminal(out) && os.Getenv("TERM") != "dumb"
}

func isTerminal(out io.Writer) bool {
	file, isFile := out.(*os.File)
	return isFile && term.IsTerminal(int(file.Fd()))
}

func (w *when) colors(out io.Writer) bool {
	return w.holdsFor(out) && (*w == "always" || os.Getenv("NO_COLOR") == "")
}

// forColor lets the console of an older Windows show colour.
func forColor(out io.Writer, color bool) io.Writer {
	if file, isFile := out.(*os.File); isFile && color {
		return colorable.NewColorable(file)
	}
	return out
}
