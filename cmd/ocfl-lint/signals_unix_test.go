//go:build unix

package main

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"syscall"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func TestInterruptStillWritesTheReports(t *testing.T) {
	object := ocfltest.NewObject("urn:example:1", ocfltest.Change{"scan.tif": strings.Repeat("x", 8<<20)})
	store := ocfltest.Root(object).TempDir(t)
	dir := t.TempDir()
	cmd := command(t, dir, store, "--max-rate", "50KB", "--progress", "always", "--report", "json=report.json")
	var stdout bytes.Buffer
	cmd.Stdout = &stdout
	progress, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start", err)
	}
	if drawn, err := bufio.NewReader(progress).ReadString(')'); err != nil || !strings.Contains(drawn, "0 objects") {
		t.Fatalf("the progress bar is %q: %v", drawn, err)
	}
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	_, _ = io.Copy(io.Discard, progress)
	if _ = cmd.Wait(); cmd.ProcessState.ExitCode() != 128+int(syscall.SIGTERM) ||
		!strings.Contains(strings.ToLower(stdout.String()), "interrupted") {
		t.Errorf("the run ended with %v and:\n%s", cmd.ProcessState, &stdout)
	}
	written := ocfltest.Read(t, dir)
	summary, err := report.ReadJSON(strings.NewReader(written["report.json"]), func(f rules.Finding) error {
		t.Errorf("the interrupt gave %s: %s", f.Code, f.Message)
		return nil
	})
	if err != nil || len(written) != 1 || summary.Complete || !summary.Interrupted {
		t.Errorf("%v was written, with %+v: %v", written.Paths(), summary, err)
	}
}
