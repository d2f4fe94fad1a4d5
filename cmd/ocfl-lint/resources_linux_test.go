package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// soundStoreOf returns a directory with a root at "store", whose objects are 0, 1 and so on.
func soundStoreOf(t *testing.T, objects int) string {
	t.Helper()
	tree := ocfltest.Tree{"store/0=ocfl_1.1": "ocfl_1.1\n"}
	for i := range objects {
		files := ocfltest.Change{}
		for j := range 8 {
			files[fmt.Sprint("dir/", j)] = strings.Repeat(fmt.Sprint(j), 20_000)
		}
		tree.Add(fmt.Sprint("store/", i), ocfltest.NewObject(fmt.Sprint("urn:example:", i), files).Tree())
	}
	return tree.TempDir(t)
}

// runInShell runs a line of sh in dir.
func runInShell(t *testing.T, dir, line string) ran {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(t.Context(), ocfltest.Need(t, "sh"), "-c", line)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return ran{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func TestUnreadableAsAnOrdinaryUser(t *testing.T) {
	if ocfltest.RerunUnprivileged(t) {
		return
	}
	for _, name := range []string{"", "0", "0/v1", "0/v1/content", "0/v1/content/dir", "0/v1/content/dir/3",
		"0/inventory.json", "0/inventory.json.sha512", "0=ocfl_1.1"} {
		for _, mode := range []os.FileMode{0, 0o100, 0o400} {
			t.Run(fmt.Sprint(name, " ", mode), func(t *testing.T) {
				dir := soundStoreOf(t, 2)
				path := filepath.Join(dir, "store", name)
				if info, err := os.Stat(path); err == nil && !info.IsDir() && mode == 0o400 {
					return // that is readable
				}
				ocfltest.Chmod(t, path, mode)
				got := runCommand(t, dir, "-v", "store")
				if got.status != 3 || !strings.Contains(got.stdout, "RUN001") ||
					!strings.Contains(got.stdout, "permission denied") {
					t.Errorf("got %+v", got)
				}
			})
		}
	}
	dir := soundStoreOf(t, 1)
	ocfltest.Chmod(t, dir, 0o100)
	if got := runCommand(t, dir, "store"); got.status != 0 {
		t.Errorf("beneath a directory that can only be entered, got %+v", got)
	}
}

func TestLowLimitOnOpenFiles(t *testing.T) {
	dir := soundStoreOf(t, 40)
	for _, limit := range []int{8, 10, 12, 16, 24} {
		got := runInShell(t, dir, fmt.Sprintf("ulimit -n %d && exec ocfl-lint --jobs 64 store", limit))
		passed := got.status == 0 && strings.Contains(got.stdout, "320 files")
		if unchecked := got.status == 3 && strings.Contains(got.stdout, "too many open files"); !passed && !unchecked {
			t.Errorf("with %d open files, got %+v", limit, got)
		}
	}
	// The default of macOS.
	if got := runInShell(t, dir, "ulimit -n 256 && exec ocfl-lint store"); got.status != 0 {
		t.Errorf("with 256 open files, got %+v", got)
	}
}

// expectWriteFailure wants one line that says why, and no trace of a report in dir.
func expectWriteFailure(t *testing.T, got ran, dir, why string) {
	t.Helper()
	if got.status != 2 || strings.Count(got.stderr, "\n") != 1 || !strings.Contains(got.stderr, why) {
		t.Errorf("got %+v, want status 2 and %q", got, why)
	}
	if left, _ := filepath.Glob(filepath.Join(dir, "*.tmp")); left != nil {
		t.Errorf("left behind: %q", left)
	}
}

func TestFullDisk(t *testing.T) {
	dir := soundStoreOf(t, 1)
	for _, format := range report.Formats() {
		expectWriteFailure(t, runInShell(t, dir, "exec ocfl-lint -v store -f "+format+" >/dev/full"), dir,
			"no space left")

		// A limit on the size of files fills the disk for this process alone.
		ocfltest.Tree{"report": "yesterday's"}.Write(t, dir)
		expectWriteFailure(t, runInShell(t, dir,
			"trap '' XFSZ; ulimit -f 0 && exec ocfl-lint store --report "+format+"=report"), dir, "file too large")
		if kept, _ := os.ReadFile(filepath.Join(dir, "report")); string(kept) != "yesterday's" {
			t.Errorf("the earlier %s report became %q", format, kept)
		}
	}
}
