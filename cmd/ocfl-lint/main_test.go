package main

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// TestMain puts this test binary on PATH as ocfl-lint.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"ocfl-lint": main})
}

func TestScripts(t *testing.T) {
	fixtures, err := filepath.Abs("../../fixtures")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("FIXTURES", fixtures)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits,
			"store": func(ts *testscript.TestScript, _ bool, args []string) { writeStore(t, ts, args) },
		},
	})
}

// exits is the script command "exits STATUS ARG...", which runs ocfl-lint.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec("ocfl-lint", args[1:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("the exit status is %d, not %s", status, args[0])
	}
}

// writeStore is the script command "store DIR NAME...". It writes a sound root
// without a layout, with the object urn:example:NAME at DIR/NAME for each name.
func writeStore(t *testing.T, ts *testscript.TestScript, args []string) {
	t.Helper()
	tree := ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	for _, name := range args[1:] {
		versions := []ocfltest.Change{{"a.txt": "alpha\n"}, {"b.txt": "beta\n"}}
		tree.Add(name, ocfltest.NewObject("urn:example:"+name, versions...).Tree())
	}
	tree.Write(t, ts.MkAbs(args[0]))
}

// ran is what one process of ocfl-lint gave.
type ran struct {
	stdout, stderr string
	status         int
}

// command returns a process of ocfl-lint that has dir as its working directory.
func command(tb testing.TB, dir string, args ...string) *exec.Cmd {
	tb.Helper()
	cmd := exec.CommandContext(tb.Context(), "ocfl-lint", args...)
	cmd.Dir, cmd.Env = dir, os.Environ()
	return cmd
}

// runCommand runs ocfl-lint in dir to its end.
func runCommand(tb testing.TB, dir string, args ...string) ran {
	tb.Helper()
	var stdout, stderr bytes.Buffer
	cmd := command(tb, dir, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		tb.Fatal(err)
	}
	return ran{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}
