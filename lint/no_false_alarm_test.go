package lint_test

import (
	"errors"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var errDiskFault = errors.New("input/output error")

// runSpied runs hook before each call on storage, one at a time. It numbers a
// call among those of its kind on its path, since that is the same in every run.
// A hang, a goroutine that is left and a handle that is left fail the test.
func runSpied(t *testing.T, options lint.Options, hook func(storetest.Call) error) (got result) {
	t.Helper()
	var mu sync.Mutex
	counts := map[storetest.Call]int{}
	spy := &storetest.Spy{Before: func(call storetest.Call) error {
		mu.Lock()
		defer mu.Unlock()
		call.N = 0
		counts[call]++
		call.N = counts[call]
		return hook(call)
	}}
	synctest.Test(t, func(t *testing.T) { got = run(t, options.WithStorage(spy.Wrap)) })
	if left := spy.Unclosed(); left != nil {
		t.Errorf("left open: %q", left)
	}
	return got
}

// callsOf returns the calls of an undisturbed run, numbered as by runSpied.
func callsOf(t *testing.T, options lint.Options) (calls []storetest.Call, got result) {
	t.Helper()
	got = runSpied(t, options, func(call storetest.Call) error {
		calls = append(calls, call)
		return nil
	})
	return calls, got
}

// runDisturbed runs disturb in place of one call's hook.
func runDisturbed(t *testing.T, options lint.Options, at storetest.Call, disturb func() error) result {
	t.Helper()
	reached := false
	got := runSpied(t, options, func(call storetest.Call) error {
		if call != at {
			return nil
		}
		reached = true
		return disturb()
	})
	if !reached {
		t.Errorf("the run never came to %v", at)
	}
	return got
}

// failEachCall fails each call of a run in turn, and each read also halfway.
func failEachCall(t *testing.T, options lint.Options, accepts func(undisturbed, got result) bool) {
	t.Helper()
	calls, undisturbed := callsOf(t, options)
	for _, call := range calls {
		failures := []error{errDiskFault}
		if call.Op == storetest.Read {
			failures = append(failures, io.ErrUnexpectedEOF)
		}
		for _, failure := range failures {
			if got := runDisturbed(t, options, call, func() error { return failure }); !accepts(undisturbed, got) {
				t.Errorf("%v fails with %q, which gives complete=%t and:\n%s", call, failure, got.Complete, got)
			}
		}
	}
}

func TestFailedCallIsNotChecked(t *testing.T) {
	t.Chdir("../fixtures/valid")
	const root, object = "root-with-layout", "root-with-layout/90/01f8d8724aa98f52305a8a728ce993"
	for name, options := range map[string]lint.Options{
		"root":           paths(root),
		"object in root": paths(object),
		"file in object": paths(object + "/v1/content/letter.txt"),
		"history":        paths("rename-delete-reinstate"),
		"fixity":         paths("all-fixity-algorithms"),
		"registries":     paths("dans-vault"),
		"mutable head":   paths("mut-head"),
		"schemas":        paths("sch-registry"),
		"definition":     paths("ext-shelf-marks.md"),
		"no fixity":      {Paths: []string{root}, NoFixity: true},
	} {
		t.Run(name, func(t *testing.T) {
			failEachCall(t, options, func(_, got result) bool { return isOnlyUnchecked(got) })
		})
	}
}

func TestFailedLookAtGitsDirectoryIsNoStray(t *testing.T) {
	for _, repository := range []ocfltest.Tree{
		{".git/HEAD": "ref: refs/heads/main\n"}, {".git": "gitdir: ../elsewhere\n"},
	} {
		tree := ocfltest.NewObject("urn:example:a", ocfltest.Change{"a.txt": "alpha\n"}).Tree()
		maps.Copy(tree, repository)
		options := paths(tree.TempDir(t))
		options.Ignore = []string{"GIT003"}
		failEachCall(t, options, func(_, got result) bool { return isOnlyUnchecked(got) })
	}
}

func isOnlyUnchecked(got result) bool {
	damage := slices.ContainsFunc(got.findings, func(f rules.Finding) bool { return f.Code != "RUN001" })
	return len(got.findings) > 0 && !damage && !got.Complete && !got.Failed && got.InvalidObjects == 0
}

// The check reads again what the search for an id has read, so a failure counts only if it lasts.
func TestFailedCallUnderIDIsNotChecked(t *testing.T) {
	options := lint.Options{Paths: []string{"../fixtures/valid/root-with-layout"}, IDs: []string{"urn:example:letters"}}
	calls, _ := callsOf(t, options)
	for _, first := range calls {
		got := runSpied(t, options, func(call storetest.Call) error {
			if call.Op == first.Op && call.Path == first.Path && call.N >= first.N {
				return errDiskFault
			}
			return nil
		})
		if !isOnlyUnchecked(got) {
			t.Errorf("%v fails for good, which gives complete=%t and:\n%s", first, got.Complete, got)
		}
	}
}

// A failed call may cost a damaged store a hint or a finding, but never adds damage or makes it pass.
func TestFailedCallAddsNoDamage(t *testing.T) {
	t.Chdir("../fixtures/invalid")
	for _, name := range []string{"e092-altered-file", "e092-renamed-file", "e060-earlier-sidecar-wrong",
		"e063-no-inventory", "e069-root-without-declaration", "dft-001-sound"} {
		t.Run(name, func(t *testing.T) { failEachCall(t, paths(name), addsNoDamage) })
	}
}

func addsNoDamage(undisturbed, got result) bool {
	for _, f := range got.findings {
		if f.Code != "RUN001" && !slices.ContainsFunc(undisturbed.findings,
			func(known rules.Finding) bool { return known.Code == f.Code && known.Path == f.Path }) {
			return false
		}
	}
	return !got.Complete || got.codes() == undisturbed.codes()
}

func TestUpdateDuringARunIsNoAlarm(t *testing.T) {
	before := ocfltest.NewObject("urn:example:a", threeVersions[:1]...).Tree()
	after := ocfltest.NewObject("urn:example:a", threeVersions[:2]...).Tree()
	maps.DeleteFunc(after, func(name, data string) bool { return before[name] == data })
	t.Chdir(t.TempDir())
	calls, _ := callsOf(t, paths(before.Write(t, "object")))
	for _, call := range calls {
		got := runDisturbed(t, paths("object"), call, func() error { after.Write(t, "object"); return nil })
		if len(got.findings) > 0 || !got.Complete {
			t.Errorf("an update before %v gives:\n%s", call, got)
		}
		succeeds(t, os.RemoveAll("object/v2"))
		before.Write(t, "object")
	}
}

func TestObjectThatKeepsChangingIsNotChecked(t *testing.T) {
	t.Chdir(twoObjects().TempDir(t))
	testSetup := &testSetup{t, paths(".")}
	changingAtEachOpen("a/v1/content/one.txt")(testSetup)
	got := run(t, testSetup.Options).expect(t, "RUN004")
	if got.Complete || got.Failed || got.InvalidObjects != 0 || got.FilesVerified != 1 ||
		!strings.HasPrefix(got.String(), "a: ") {
		t.Errorf("got %+v:\n%s", got.Summary, got)
	}
}

func TestPanicCostsOneObject(t *testing.T) {
	tree := twoObjects()
	tree["b/v1/content/b.txt"] = "altered"
	t.Chdir(tree.TempDir(t))
	crashIn := func(o *ocfl.Object) {
		if o.ID == "urn:example:a" {
			panic("a bug")
		}
	}
	declared := []*rules.Rule{{Code: "E001", Severity: rules.Error}}
	for _, crashing := range []rules.Check{
		{Rules: declared, Run: check.Object(func(o *ocfl.Object, _ *check.Reporter) { crashIn(o) })},
		{Rules: declared, Run: check.Inventory(func(inv *ocfl.Inventory, _ *check.Reporter) { crashIn(inv.Object) })},
	} {
		got := runSpied(t, paths(".").WithChecks(crashing), func(storetest.Call) error { return nil }).
			expect(t, "E092 RUN001")
		if got.Complete || got.Objects != 2 || got.InvalidObjects != 1 || !strings.Contains(got.String(), "a bug") {
			t.Errorf("got %+v:\n%s", got.Summary, got)
		}
	}
}
