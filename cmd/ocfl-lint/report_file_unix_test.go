//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestKilledRunLeavesNoTemporaryFile(t *testing.T) {
	object := ocfltest.NewObject("urn:example:1", ocfltest.Change{"scan.tif": strings.Repeat("x", 8<<20)})
	store, dir := ocfltest.Root(object).TempDir(t), ocfltest.Tree{"report.json": "earlier"}.TempDir(t)
	cmd := command(t, dir, store, "--max-rate", "50KB", "--progress", "--report", "json=report.json")
	progress, err := cmd.StderrPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start", err)
	}
	if _, err := bufio.NewReader(progress).ReadString(')'); err != nil {
		t.Fatal(err)
	}
	_, _ = cmd.Process.Kill(), cmd.Wait()
	if left := ocfltest.Read(t, dir); len(left) != 1 || left["report.json"] != "earlier" {
		t.Errorf("the run left %q", left)
	}
}

func TestOnlyOldTemporaryFilesAreRemoved(t *testing.T) {
	const abandoned, inUse = ".ocfl-lint-00000000000000aa.tmp", ".ocfl-lint-00000000000000bb.tmp"
	const foreign = ".ocfl-lint-notes.tmp"
	dir := ocfltest.Tree{abandoned: "", inUse: "", foreign: ""}.TempDir(t)
	for _, name := range []string{abandoned, foreign} {
		if err := os.Chtimes(filepath.Join(dir, name), time.Time{}, time.Now().Add(-25*time.Hour)); err != nil {
			t.Fatal(err)
		}
	}
	runCommand(t, repository, "fixtures/valid/dans-vault", "--report", "json="+filepath.Join(dir, "report.json"))
	if left := ocfltest.Read(t, dir).Paths(); !slices.Equal(left, []string{inUse, foreign, "report.json"}) {
		t.Errorf("the directory holds %q", left)
	}
}

func TestClosedPipeEndsTheRunQuietly(t *testing.T) {
	tree := ocfltest.Tree{}
	for i := range 200 {
		object := ocfltest.NewObject(fmt.Sprint("no-uri-", i), ocfltest.Change{"a": "a"})
		tree.Add(fmt.Sprint("store/", i), object.Tree())
	}
	dir := tree.TempDir(t)
	for _, args := range [][]string{
		{"store", "--jobs", "1", "--report", "json=report.json"}, {"store", "--format", "html"}, {"rules"},
	} {
		reader, writer, err := os.Pipe()
		if err != nil {
			t.Fatal(err)
		}
		reader.Close()
		var stderr bytes.Buffer
		cmd := command(t, dir, args...)
		cmd.Stdout, cmd.Stderr = writer, &stderr
		_, _ = cmd.Run(), writer.Close()
		if cmd.ProcessState.ExitCode() != 128+int(syscall.SIGPIPE) || stderr.Len() > 0 {
			t.Errorf("%q ended with %v and said: %s", args, cmd.ProcessState, &stderr)
		}
	}
	if written := ocfltest.Read(t, dir)["report.json"]; !strings.Contains(written, `"interrupted": true`) {
		t.Errorf("the report file does not say that the run was cut short:\n%s", written)
	}
}
