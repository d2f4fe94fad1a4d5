package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const slurmConfig = `ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=%[2]d
SlurmdPort=%[3]d
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=%[1]s/munge.socket
SlurmUser=root
StateSaveLocation=%[1]s/state
SlurmdSpoolDir=%[1]s/spool
SlurmctldPidFile=%[1]s/slurmctld.pid
SlurmdPidFile=%[1]s/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=8192
PartitionName=test Nodes=localhost Default=YES State=UP
`

// slurm is a private cluster of one node on loopback.
type slurm struct {
	t   *testing.T
	env []string
}

func startSlurm(t *testing.T) *slurm {
	t.Helper()
	for _, program := range []string{"munged", "slurmctld", "slurmd", "sbatch", "scontrol", "sinfo"} {
		ocfltest.Need(t, program)
	}
	if os.Geteuid() != 0 {
		t.Skip("slurmd needs root")
	}
	dir := t.TempDir()
	ocfltest.Tree{
		"slurm.conf": fmt.Sprintf(slurmConfig, dir, freePort(t), freePort(t)), "munge.key": rand.Text() + rand.Text(),
		"state/": "", "spool/": "",
	}.Write(t, dir)
	s := &slurm{t, append(os.Environ(), "SLURM_CONF="+filepath.Join(dir, "slurm.conf"))}
	// --force, since a test's directory is private and munged wants its socket open to all.
	s.daemon("munged", "--foreground", "--force", "--socket="+dir+"/munge.socket", "--key-file="+dir+"/munge.key",
		"--pid-file="+dir+"/munge.pid", "--seed-file="+dir+"/munge.seed")
	waitUntil(t, "munged", func() bool { return isThere(dir + "/munge.socket") })
	s.daemon("slurmctld", "-D")
	s.daemon("slurmd", "-D", "-N", "localhost")
	s.await("idle\n", "sinfo", "--noheader", "--format=%t")
	return s
}

func freePort(t *testing.T) int {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	return listener.Addr().(*net.TCPAddr).Port
}

// daemon runs a program until the test ends. Slurm listens on the address of the
// host's name, so it runs where that name is localhost.
func (s *slurm) daemon(args ...string) {
	s.t.Helper()
	var log strings.Builder
	cmd := exec.CommandContext(s.t.Context(), "sh",
		append([]string{"-c", `hostname localhost && exec "$@"`, "sh"}, args...)...)
	cmd.Env, cmd.Stdout, cmd.Stderr = s.env, &log, &log
	cmd.SysProcAttr = &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWUTS, Pdeathsig: syscall.SIGKILL}
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(syscall.SIGTERM) }, 10*time.Second
	if err := cmd.Start(); errors.Is(err, syscall.EPERM) {
		s.t.Skip("this container does not allow a host name of the test's own")
	} else if err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() {
		if _ = cmd.Wait(); s.t.Failed() {
			s.t.Logf("%s:\n%s", args[0], &log)
		}
	})
}

func (s *slurm) run(program string, args ...string) (string, error) {
	cmd := exec.CommandContext(s.t.Context(), program, args...)
	cmd.Env = s.env
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// await runs a client until its output matches, and returns that output.
func (s *slurm) await(pattern, program string, args ...string) (out string) {
	s.t.Helper()
	waitUntil(s.t, pattern, func() bool {
		time.Sleep(100 * time.Millisecond)
		out, _ = s.run(program, args...)
		return regexp.MustCompile(pattern).MatchString(out)
	})
	return out
}

func TestSlurmExample(t *testing.T) {
	t.Parallel()
	dir := nightlySite(t, 30, 100)
	store, state := filepath.Join(dir, "store"), filepath.Join(dir, "state")
	s := startSlurm(t)
	s.env = append(s.env, "SHARDS=3", "REQUIRE_LEDGER=false")
	night := func(wantStatus string) (log string) {
		job, err := s.run("sh", "../../examples/slurm/submit.sh", store, state)
		if err != nil {
			t.Fatal(err, job)
		}
		shown := s.await("JobState=(COMPLETED|FAILED)", "scontrol", "show", "job", strings.TrimSpace(job))
		text, err := os.ReadFile(regexp.MustCompile(`StdOut=(.*)`).FindStringSubmatch(shown)[1])
		if err != nil || !strings.Contains(shown, "ExitCode="+wantStatus+":0") {
			t.Fatalf("%v\n%s\n%s", err, shown, text)
		}
		return string(text)
	}

	if log := night("1"); strings.Count(log, "E092") != 3 || !strings.Contains(log, "30 objects, 3 invalid") {
		t.Errorf("the merge job said:\n%s", log)
	}
	metrics := ocfltest.Read(t, state)["ocfl-lint.prom"]
	if !regexp.MustCompile(`(?m)^ocfl_lint_ledger_objects\S* 30$`).MatchString(metrics) {
		t.Errorf("the metrics are:\n%s", metrics)
	}

	// A shard that has lost its ledger fails the night, and the metrics say so.
	s.env = append(s.env, "REQUIRE_LEDGER=")
	if err := os.Remove(filepath.Join(state, "ledgers", "shard-1.db")); err != nil {
		t.Fatal(err)
	}
	if log := night("2"); !strings.Contains(log, "shard-1.json: this shard was stopped by an error") {
		t.Errorf("the merge job said:\n%s", log)
	}
	metrics = ocfltest.Read(t, state)["ocfl-lint.prom"]
	if !strings.Contains(metrics, fmt.Sprintf("ocfl_lint_success{root=%q} 0", store)) {
		t.Errorf("the metrics are:\n%s", metrics)
	}
}
