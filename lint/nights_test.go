package lint_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest/nightmodel"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	firstSeed = flag.Uint64("first-seed", 1, "the seed of the first sequence of TestRandomNights")
	sequences = flag.Uint64("sequences", 16, "how many sequences TestRandomNights tries")
	slowKills = flag.Bool("slow-kills", false, "let a run of TestRandomNights commit its progress before it is killed")
)

// TestRandomNights compares random sequences of changes and nightly runs with the oracle of package nightmodel.
// A long run: go test ./lint -run TestRandomNights -sequences 2000 -slow-kills -timeout 0
func TestRandomNights(t *testing.T) {
	var mu sync.Mutex
	tested := map[string]int{}
	t.Cleanup(func() {
		if t.Log(tested); *sequences > 10 && min(tested["red"], tested["green"], tested["order"]) == 0 {
			t.Errorf("a rule of the oracle never applied: %v", tested)
		}
	})
	for seed := *firstSeed; seed < *firstSeed+*sequences; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			random := rand.New(rand.NewPCG(seed, 0))
			s := &modelStore{t: t, random: random, model: nightmodel.New(random), top: t.TempDir(), name: "store"}
			s.run()
			mu.Lock()
			defer mu.Unlock()
			for rule, nights := range s.model.Tested {
				tested[rule] += nights
			}
		})
	}
}

// modelStore is a model's store on disk, with its ledgers.
type modelStore struct {
	t      *testing.T
	random *rand.Rand
	model  *nightmodel.Store
	// top holds the store, which is called name, and all other files.
	top, name string
	onDisk    ocfltest.Tree
	story     []string
}

func (s *modelStore) run() {
	const steps = 40
	s.logStep("%d objects, %d shards", s.model.Len(), s.model.Shards)
	for range steps {
		switch roll := s.random.IntN(100); {
		case roll < 42:
			s.logStep("%s", s.model.Change())
		case roll < 52:
			s.accept()
		case roll < 58:
			s.cutShort(roll < 55)
		case roll < 60:
			s.checkSoundCopy()
		case roll < 62:
			s.checkUnmounted()
		case roll < 63:
			s.rename()
		default:
			s.night(s.model.RandomNight())
		}
	}

	s.logStep("a cycle without changes")
	oneObject, waiting := nightmodel.Night{Budget: "1%"}, s.model.Mark()
	for night := 0; waiting() != nil; night++ {
		if night == s.model.Len() {
			s.fail(fmt.Errorf("%v did not have a turn within a cycle", waiting()))
		}
		s.night(oneObject)
	}

	s.logStep("everything is repaired")
	s.model.RepairAll()
	tonight, nights := oneObject, s.model.Len()
	if s.random.IntN(2) == 0 {
		tonight, nights = nightmodel.Night{Recheck: true}, 1
	}
	for !s.night(tonight) {
		if nights--; nights == 0 {
			s.fail(errors.New("the repaired store did not turn green"))
		}
	}
}

func (s *modelStore) logStep(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); line != "" {
		s.story = append(s.story, line)
	}
}

func (s *modelStore) fail(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatalf("%v\n\t%s", err, strings.ReplaceAll(strings.Join(s.story, "\n\t"), s.top+"/", ""))
	}
}

func (s *modelStore) path(name string) string { return filepath.Join(s.top, name) }

// write makes the store on disk hold tree. Only a file that changes gets a new time, a minute after the last one.
func (s *modelStore) write(tree ocfltest.Tree) {
	dir, now := s.path(s.name), time.Unix(1_700_000_000+60*int64(len(s.story)), 0)
	for name := range s.onDisk {
		if _, stays := tree[name]; !stays {
			for path := filepath.Join(dir, name); path != dir && os.Remove(path) == nil; {
				path = filepath.Dir(path) // and the directories that are now empty
			}
		}
	}
	for name, data := range tree {
		if old, found := s.onDisk[name]; !found || old != data {
			ocfltest.Tree{name: data}.Write(s.t, dir)
			s.fail(os.Chtimes(filepath.Join(dir, name), now, now))
		}
	}
	s.onDisk = tree
}

// A process is the night's job or one of its shards.
type process struct {
	Night                                 nightmodel.Night
	Path, Ledger, Shard, Config, Baseline string
	Unreadable                            []string
	// Index is that of the shard.
	Index int
	// StopAt is the call on the storage at which the process is stopped. Zero means none.
	StopAt int
	Slow   bool
}

// processes writes the store and the night's policy, and returns the night's processes.
func (s *modelStore) processes(n nightmodel.Night) (all []process) {
	s.write(s.model.Tree())
	p := process{Night: n, Path: s.path(s.name), Unreadable: s.model.Unreadable()}
	config := ""
	if n.IgnoreDamageOf != "" {
		config = fmt.Sprintf("ignore: [{code: E092, object: %q, reason: Known}]", n.IgnoreDamageOf)
	} else if n.StrayIsWarning {
		config = "severity: {E001: warning}"
	}
	p.Config = filepath.Join(ocfltest.Tree{"config.yaml": config}.Write(s.t, s.top), "config.yaml")
	if n.Baseline {
		p.Baseline = saveShard(s.t, reportJSON(s.t, run(s.t, paths(p.Path))))
	}
	for i, ledger := range s.ledgers() {
		if p.Ledger, p.Index = ledger, i; s.model.Shards > 0 {
			p.Shard = fmt.Sprintf("%d/%d", i, s.model.Shards)
		}
		all = append(all, p)
	}
	return all
}

func (s *modelStore) ledgers() (files []string) {
	for i := range max(s.model.Shards, 1) {
		files = append(files, s.path(fmt.Sprint("ledger-", i)))
	}
	return files
}

// run calls opened with each file that the process opens, and stop at the call StopAt.
func (p process) run(ctx context.Context, opened func(string), stop func()) (r result, err error) {
	n := p.Night
	o := lint.Options{
		Paths: []string{p.Path}, Ledger: p.Ledger, Shard: p.Shard, Config: p.Config, Baseline: p.Baseline, Jobs: 2,
		Budget: n.Budget, NoFixity: n.NoFixity, Recheck: n.Recheck, Select: n.Select, Ignore: n.Ignore,
	}
	if n.FailOnWarning {
		o.FailOn = "warning"
	}
	var mu sync.Mutex
	spy := &storetest.Spy{Before: func(call storetest.Call) error {
		mu.Lock()
		defer mu.Unlock()
		if call.N == p.StopAt {
			stop()
		}
		if call.Op != storetest.Open {
			return nil
		}
		opened(call.Path)
		if slices.ContainsFunc(p.Unreadable, func(file string) bool { return strings.HasSuffix(call.Path, file) }) {
			return fs.ErrPermission
		}
		return nil
	}}
	r.Summary, err = lint.Run(ctx, o.WithStorage(spy.Wrap), func(f rules.Finding) error {
		r.findings = append(r.findings, f)
		return nil
	})
	return r, err
}

// observe runs a process here, and tells the oracle what it did.
func (s *modelStore) observe(p process) result {
	ctx, interrupt := context.WithCancel(s.t.Context())
	defer interrupt()
	seen := nightmodel.Run{Shard: p.Index}
	r, err := p.run(ctx, func(path string) { seen.Opened = append(seen.Opened, path) }, interrupt)
	s.logStep("    %s checked %v: %s", cmp.Or(p.Shard, "the run"), s.model.Checked(seen), describeFindings(r))
	if seen.CutShort = ctx.Err() != nil; !seen.CutShort {
		s.fail(err)
	}
	s.fail(s.model.Observe(p.Night, seen))
	return r
}

func describeFindings(r result) (text []string) {
	for _, f := range r.findings {
		if text = append(text, f.Code+" "+f.Object); testing.Verbose() {
			text = append(text, "("+f.Message+")")
		}
	}
	return text
}

func describeNight(n nightmodel.Night) string {
	text, _ := json.Marshal(n)
	return string(text)
}

// night runs a night's job to its end, and reports whether it was green.
func (s *modelStore) night(n nightmodel.Night) bool {
	s.logStep("night %s", describeNight(n))
	var r result
	var reports []string
	for _, p := range s.processes(n) {
		if r = s.observe(p); p.Shard != "" {
			reports = append(reports, saveShard(s.t, reportJSON(s.t, r)))
		}
	}
	if reports != nil {
		var err error
		r, err = mergeShards(reports...)
		s.fail(err)
	}
	green := r.Complete && !r.Failed
	codes := map[string][]string{}
	for _, f := range r.findings {
		codes[f.Object] = append(codes[f.Object], f.Code)
	}
	s.fail(s.model.CheckResult(n, nightmodel.Result{Green: green, Verified: r.Ledger.Verified, Codes: codes}))
	return green
}

// cutShort kills or interrupts one process of a night at a random point. The others do not run.
func (s *modelStore) cutShort(kill bool) {
	n := s.model.RandomNight()
	all := s.processes(n)
	p := all[s.random.IntN(len(all))]
	p.StopAt, p.Slow = 1+s.random.IntN(120), *slowKills
	s.logStep("night %s, stopped at call %d (killed: %t)", describeNight(n), p.StopAt, kill)
	if !kill {
		s.observe(p)
		return
	}
	text, _ := json.Marshal(p)
	child := exec.CommandContext(s.t.Context(), os.Args[0], "-test.run=^TestKilledNight$")
	child.Env = append(os.Environ(), killedProcess+"="+string(text))
	out, _ := child.Output() // it is meant to fail
	if !strings.HasPrefix(string(out), "started\n") {
		s.fail(fmt.Errorf("the process to kill did not start: %s", out))
	}
	seen := nightmodel.Run{Shard: p.Index, Opened: strings.Split(string(out), "\n"), CutShort: true}
	s.logStep("    it began %v", s.model.Checked(seen))
	s.fail(s.model.Observe(n, seen))
}

const killedProcess = "OCFL_LINT_TEST_KILLED_PROCESS"

// TestKilledNight is the process that TestRandomNights starts, and that kills itself.
func TestKilledNight(t *testing.T) {
	var p process
	if json.Unmarshal([]byte(os.Getenv(killedProcess)), &p) != nil {
		t.Skip("only TestRandomNights runs this")
	}
	fmt.Println("started")
	_, _ = p.run(t.Context(), func(path string) { fmt.Println(path) }, func() {
		if p.Slow {
			time.Sleep(1500 * time.Millisecond)
		}
		self, _ := os.FindProcess(os.Getpid())
		_ = self.Kill()
		select {}
	})
}

func (s *modelStore) accept() {
	decision, found := s.model.Accept()
	if !found {
		return
	}
	s.logStep("accept %s %s", decision.ID, decision.Code)
	// Only one shard's ledger needs to know the object.
	var refusals []error
	for _, file := range s.ledgers() {
		if err := acceptIn(file, decision); err != nil {
			refusals = append(refusals, err)
		}
	}
	if len(refusals) == len(s.ledgers()) {
		s.fail(errors.Join(refusals...))
	}
}

func acceptIn(file string, decision nightmodel.Decision) error {
	l, err := ledger.OpenExisting(file)
	if err != nil {
		return err
	}
	defer l.Close()
	_, err = audit.Accept(l, audit.Decision{Time: time.Now(), Codes: strings.Fields(decision.Code)}, decision.ID)
	return err
}

// runUnobserved runs a full night with the site's ledgers, and reports whether all its processes were green.
func (s *modelStore) runUnobserved(all []process, path string) bool {
	green := true
	for _, p := range all {
		p.Path, p.Unreadable = path, nil
		r, err := p.run(s.t.Context(), func(string) {}, nil)
		s.fail(err)
		green = green && r.Complete && !r.Failed
	}
	return green
}

// checkSoundCopy points the ledgers at another copy for one night. That must clear nothing in the first.
func (s *modelStore) checkSoundCopy() {
	s.logStep("night on a sound copy")
	s.fail(os.RemoveAll(s.path("copy")))
	s.runUnobserved(s.processes(nightmodel.Night{}), s.model.SoundTree().Write(s.t, s.path("copy")))
	s.model.CheckedElsewhere()
}

func (s *modelStore) checkUnmounted() {
	s.logStep("night with the store not mounted")
	all, dir := s.processes(nightmodel.Night{}), s.path(s.name)
	s.fail(cmp.Or(os.Rename(dir, s.path("unmounted")), os.Mkdir(dir, 0o777)))
	if s.runUnobserved(all, dir) {
		s.fail(errors.New("an empty mount point is green"))
	}
	s.fail(cmp.Or(os.Remove(dir), os.Rename(s.path("unmounted"), dir)))
	s.model.Unmounted()
}

func (s *modelStore) rename() {
	s.logStep("the store is renamed")
	s.write(s.model.Tree())
	s.fail(os.Rename(s.path(s.name), s.path(s.name+"x")))
	s.name += "x"
}
