package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// nightlySite returns a directory with a root at "store", in which each object has
// one file of a size, and every tenth is damaged.
func nightlySite(tb testing.TB, objects, size int) string {
	tb.Helper()
	root := ocfltest.Root()
	for n := range objects {
		id := fmt.Sprint("urn:example:", n)
		object := ocfltest.NewObject(id, ocfltest.Change{"a.txt": strings.Repeat("a", size)}).Tree()
		if n%10 == 0 {
			object["v1/content/a.txt"] = strings.Repeat("b", size)
		}
		root.Add(ocfltest.ObjectPath(id), object)
	}
	site := ocfltest.Tree{}
	site.Add("store", root)
	return site.TempDir(tb)
}

func ledgerStatus(t *testing.T, dir, file string) (status audit.Status) {
	t.Helper()
	r := runCommand(t, dir, "ledger", "status", "--ledger", file, "--format", "json")
	if err := json.Unmarshal([]byte(r.stdout), &status); err != nil {
		t.Fatalf("%v: %+v", err, r)
	}
	return status
}

// waitUntil polls for what another process does.
func waitUntil(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for ", what)
		}
	}
}

func isThere(file string) bool {
	_, err := os.Stat(file)
	return err == nil
}

func TestLedgerSurvivesRepeatedKills(t *testing.T) {
	t.Parallel()
	const objects = 200
	dir := nightlySite(t, objects, 10_000)
	file := filepath.Join(dir, "l.db")
	// The rate makes a whole run take ten seconds. Kills come while the ledger is
	// made, in the middle of commits, and between them.
	verified := 0
	for round := range 12 {
		cmd := command(t, dir, "store", "--ledger", "l.db", "--budget", "100%", "--max-rate", "250kB", "--jobs", "2")
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		waitUntil(t, "the ledger", func() bool { return isThere(file) })
		time.Sleep(time.Duration(round*round) * 11 * time.Millisecond)
		deadline := time.Now().Add(time.Second)
		for round%2 == 1 && !isThere(file+"-journal") && time.Now().Before(deadline) {
			runtime.Gosched()
		}
		if err := cmd.Process.Kill(); err != nil {
			t.Fatal(err)
		}
		_ = cmd.Wait() // it tells of the kill

		status := ledgerStatus(t, dir, "l.db")
		if status.Objects-status.NeverVerified < verified || status.Gone != 0 {
			t.Fatalf("round %d, after %d were verified: %+v", round, verified, status)
		}
		verified = status.Objects - status.NeverVerified
		for _, o := range status.Problems {
			if o.Condition != "incomplete" && (!strings.HasSuffix(o.ID, "0") || o.Verifications != 0) {
				t.Fatalf("round %d: %+v", round, o)
			}
		}
	}

	// The next run needs to check only what the killed ones did not.
	status := ledgerStatus(t, dir, "l.db")
	left := status.NeverVerified - status.Failed
	if slices.ContainsFunc(status.Problems, func(o audit.Object) bool { return o.Condition == "incomplete" }) {
		left = objects // one was put back for holding up two runs
	}
	runCommand(t, dir, "store", "--ledger", "l.db", "--budget", fmt.Sprintf("%g%%", float64(max(left, 1))*100/objects))
	status = ledgerStatus(t, dir, "l.db")
	if status.Objects != objects || status.Failed != objects/10 || status.NeverVerified != objects/10 {
		t.Errorf("in the end: %+v", status)
	}
	t.Logf("the killed runs verified %d objects", verified)
}

func TestSecondRunOnALedger(t *testing.T) {
	t.Parallel()
	dir := nightlySite(t, 2, 1_000_000)
	first := command(t, dir, "store", "--ledger", "l.db", "--max-rate", "1kB")
	if err := first.Start(); err != nil {
		t.Fatal(err)
	}
	waitUntil(t, "the run", func() bool {
		return isThere(filepath.Join(dir, "l.db")) && len(ledgerStatus(t, dir, "l.db").Runs) == 1
	})
	for _, args := range [][]string{{"store"}, {"ledger", "accept", "x", "--reason", "Why"}} {
		r := runCommand(t, dir, append(args, "--ledger", "l.db")...)
		if r.status != 2 || r.stderr != "ocfl-lint: ledger l.db: another run is using it\n" {
			t.Errorf("%v gave %+v", args, r)
		}
	}
	_, _ = first.Process.Kill(), first.Wait()
	if r := runCommand(t, dir, "store", "--ledger", "l.db"); r.status != 1 {
		t.Errorf("after the kill: %+v", r)
	}
	runs := ledgerStatus(t, dir, "l.db").Runs
	if len(runs) != 2 || runs[0].Result != "unfinished" || runs[1].Result != "failed" {
		t.Errorf("the runs are %+v", runs)
	}
}

func TestLedgerThatCannotGrow(t *testing.T) {
	t.Parallel()
	shell := ocfltest.Need(t, "bash")
	dir := nightlySite(t, 300, 1)
	runCommand(t, dir, "store", "--ledger", "l.db", "--id", "urn:example:1")
	before := ledgerStatus(t, dir, "l.db")
	cmd := exec.CommandContext(t.Context(), shell,
		"-c", "ulimit -f 40 && exec ocfl-lint store --quiet --ledger l.db --budget 100%")
	cmd.Dir = dir
	out, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != 2 || strings.Count(string(out), "\n") != 1 ||
		!strings.Contains(string(out), "holds what it held before") {
		t.Errorf("%v: %s", cmd.ProcessState, out)
	}
	if after := ledgerStatus(t, dir, "l.db"); !reflect.DeepEqual(after.Coverage, before.Coverage) {
		t.Errorf("the ledger had %+v, and has %+v", before, after)
	}
}

func TestLedgerShowsIDsAsText(t *testing.T) {
	t.Parallel()
	const id = "urn:\x1b[2J\n::error::\u202e\t##[group]"
	object := ocfltest.NewObject(id, ocfltest.Change{"a.txt": "a"}).Tree()
	object["stray"] = ""
	dir, file := object.TempDir(t), filepath.Join(t.TempDir(), "l.db")
	for _, args := range [][]string{{"status"}, {"accept", id, "--reason", "\x1b[2J"}, {"history", id}} {
		for _, format := range []string{"text", "json"} {
			runCommand(t, dir, "--ledger", file)
			r := runCommand(t, dir, slices.Concat([]string{"ledger"}, args,
				[]string{"--ledger", file, "--format", format})...)
			if !strings.Contains(r.stdout, "[2J") || strings.ContainsAny(r.stdout, "\x1b\u202e\t") ||
				strings.Contains(r.stdout, "\n::") || strings.Contains(r.stdout, "##[") {
				t.Errorf("%s as %s gave %#v", args[0], format, r)
			}
		}
	}
	if got := ledgerStatus(t, dir, file).Problems[0].ID; got != id {
		t.Errorf("JSON has the id %q", got)
	}
}
