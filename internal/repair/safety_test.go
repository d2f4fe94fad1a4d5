package repair_test

import (
	"context"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer/writertest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
)

var (
	small         = []ocfltest.Change{{"a.txt": "alpha\n", "docs/b.txt": "one\ntwo\n"}, {"c.txt": "gamma\n"}}
	smallV1       = ocfltest.NewObject(id, small[0]).Tree()
	smallV2       = ocfltest.NewObject(id, small...).Tree()
	smallInSHA256 = ocfltest.Object{ID: id, Versions: small[:1], Algorithm: "sha256"}.Tree()
	smallRehashed = smallV2.With(remove("v1"), func(t tree) { t.Add("v1", smallInSHA256.Sub("v1")) })
	smallFull     = smallV2.With(put("logs/a", "log"), withProperties(`{"v1": {}, "v2": {}}`))
)

// Each case is run once for each operation that changes the disk, and each way in which that can fail. The other
// operations leave no state of their own, and package writer fails those too.
func TestASecondRunFinishesAfterAnyFailure(t *testing.T) {
	for _, c := range []repairCase{
		{name: "from the object itself", sound: smallV2, damage: all(
			put(inventory, ""), remove(declaration), move("v1/content/docs", "v1/content/DOCS"),
			put("__MACOSX/._a", "x"),
		)},
		{name: "swapped files", sound: smallV1, damage: swap},
		{
			name: "from a replica", sound: smallV2, damage: remove(inventory, sidecar, "v2/"+inventory, fileA),
			replicas: replica,
		},
		{name: "a lost object", sound: smallFull, damage: becomes(nil), replicas: replica, named: true},
		{
			name: "later versions", sound: smallFull, damage: becomes(smallV1.With(withProperties(`{"v1": {}}`))),
			replicas: replica, named: true,
		},
		{name: "new algorithm", sound: smallRehashed, damage: becomes(smallInSHA256), replicas: replica, named: true},
		{name: "edits", sound: vault, damage: allMistakes, edits: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			b, _, _ := c.setUp(t)
			clean := &writertest.Disk{}
			b.fix(clean, b.applying())
			for at, op := range clean.Log {
				for _, failure := range failuresFor(op) {
					c.failAndFinish(t, &writertest.Disk{Failure: failure, At: at})
					if t.Failed() {
						t.Fatalf("after %s at operation %d, %v", failure, at, op)
					}
				}
			}
		})
	}
}

func (c repairCase) failAndFinish(t *testing.T, disk *writertest.Disk) {
	t.Helper()
	b, damaged, want := c.setUp(t)
	first := b.fix(disk, b.applying())
	if lost := b.lost(damaged); lost != nil {
		t.Errorf("lost the bytes of %q", lost)
	}
	if unfinished := differences(b.read("store"), want); !first.Failed && first.Warnings == 0 &&
		slices.ContainsFunc(unfinished, func(path string) bool { return !writer.IsTemporary(path) }) {
		t.Errorf("the run passed, and left %q", unfinished)
	}
	if left := b.apply(); left.Errors > 0 {
		t.Errorf("the second run left %s: %s", left.codes(), left.words())
	}
	b.expect("store", want)
	b.must(os.RemoveAll(b.dir))
}

// failuresFor leaves out the failures that give no new state of the disk, unless OCFL_LINT_EXHAUSTIVE is set.
func failuresFor(op writertest.Operation) []writertest.Failure {
	switch {
	case os.Getenv("OCFL_LINT_EXHAUSTIVE") != "":
		return writertest.Failures
	case op.Name == "rename" || op.Name == "remove" || op.Name == "mkdir":
		return []writertest.Failure{writertest.Error, writertest.Kill}
	case op.Name == "write":
		return []writertest.Failure{writertest.FullDisk, writertest.Kill}
	default:
		return nil
	}
}

func TestAFullDiskLeavesTheObjectAsItWas(t *testing.T) {
	b, damaged, _ := repairCase{damage: all(put(inventory, ""), remove(declaration))}.setUp(t)
	writes := 0
	disk := &writertest.Disk{}
	disk.Before = func(op writertest.Operation) {
		if op.Name == "write" {
			if writes++; writes == 2 {
				disk.Failure, disk.At = writertest.FullDisk, len(disk.Log)
			}
		}
	}
	got := b.fix(disk, b.applying())
	b.expect("store", damaged)
	if r := got.Repairs[0]; r.Status != report.RepairFailed || !strings.Contains(r.Error, "space") || !got.Failed {
		t.Errorf("got %+v", got)
	}
}

func TestAnObjectThatChangesIsLeftAlone(t *testing.T) {
	for name, change := range map[string]tree{
		"a new version": {"v4/content/new": "new"}, "the damaged file": {fileB: "written just now"},
		"a log": {"logs/a": "a"},
	} {
		for _, when := range []string{"open", "write"} {
			b, damaged, _ := repairCase{damage: overwrite(fileB, toCRLF)}.setUp(t)
			changeOnce := sync.OnceFunc(func() { change.Write(t, b.path("store/"+inObject)) })
			got := b.fix(&writertest.Disk{Before: func(op writertest.Operation) {
				if op.Name == when {
					changeOnce()
				}
			}}, b.applying())
			damaged.Add(ocfltest.ObjectPath(id), change)
			b.expect("store", damaged)
			if r := got.Repairs[0]; r.Status != report.RepairFailed || !strings.Contains(r.Error, "changed") {
				t.Errorf("%s at the first %s: %+v", name, when, r)
			}
		}
	}
}

func TestASourceThatChangesIsNotCopied(t *testing.T) {
	b, damaged, _ := repairCase{damage: put(fileA, "x"), replicas: replica}.setUp(t)
	corrupt := sync.OnceFunc(func() { tree{fileA: "alphA\n"}.Write(t, b.path("copy/"+inObject)) })
	b.fix(&writertest.Disk{Before: func(writertest.Operation) { corrupt() }}, b.applying())
	b.expect("store", damaged)
}

func TestAnInterruptedRunReportsWhatItDid(t *testing.T) {
	b, _, want := repairCase{damage: all(put(inventory, ""), remove(declaration))}.setUp(t)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	disk := &writertest.Disk{Before: func(op writertest.Operation) {
		if op.Name == "rename" && filepath.Base(op.Path) == declaration {
			cancel()
		}
	}}
	got, _ := b.try(disk.In(ctx), b.applying())
	b.expect("store", want)
	if !got.Interrupted || len(got.Repairs) != 2 || got.Repairs[1].Status != report.RepairDone {
		t.Errorf("got %+v", got.Summary)
	}
}

func TestRunsAtTheSameTime(t *testing.T) {
	for range 10 {
		b, damaged, want := repairCase{damage: all(swap, put(inventory, ""), put(".DS_Store", "x"))}.setUp(t)
		var runs sync.WaitGroup
		for range 3 {
			runs.Go(func() {
				if _, err := b.try(new(writertest.Disk).In(t.Context()), b.applying()); err != nil {
					t.Error(err)
				}
			})
		}
		runs.Wait()
		if runtime.GOOS == "windows" { // without a lock, the runs may stop each other
			b.apply()
		}
		b.expect("store", want)
		if lost := b.lost(damaged); lost != nil {
			t.Fatalf("lost the bytes of %q", lost)
		}
	}
}

func TestEachRunHasItsOwnBackup(t *testing.T) {
	b, _, _ := repairCase{replicas: replica}.setUp(t)
	for _, text := range []string{"first", "second"} {
		tree{fileA: text}.Write(t, b.path("store/"+inObject))
		saved, err := os.ReadFile(b.apply().Repairs[0].Backup)
		if err != nil || string(saved) != text {
			t.Errorf("the backup has %q, %v", saved, err)
		}
	}
	if kept := b.read("backup"); len(kept) != 2 {
		t.Errorf("the backup has %q", kept)
	}
}

func symlink(b *bench, target, name string) {
	b.Helper()
	if err := os.Symlink(b.path(target), b.path(name)); err != nil {
		b.Skip(err)
	}
}

func TestLinksAreLeftAlone(t *testing.T) {
	outside := tree{"file": "not ours", "dir/b.txt": "not ours", "dir/.DS_Store": "not ours"}
	for link, target := range map[string]string{
		fileA: "file", "v1/content/docs": "dir", "v1/content": "dir", "v2": "dir", inventory: "file", sidecar: "file",
		declaration: "file", "v1/.DS_Store": "file", "__MACOSX": "dir",
	} {
		b, _, _ := repairCase{replicas: replica, named: true}.setUp(t)
		outside.Write(t, b.path("outside"))
		b.must(os.RemoveAll(b.path("store/" + inObject + link)))
		symlink(b, "outside/"+target, "store/"+inObject+link)
		if got := b.apply(); len(got.Repairs) > 0 || !strings.Contains(got.codes(), "E090") {
			t.Errorf("a link at %s gave %s and %+v", link, got.codes(), got.Repairs)
		}
		b.expect("outside", outside)
	}
}

func TestALostObjectIsNotRestoredThroughALink(t *testing.T) {
	b, _, _ := repairCase{damage: becomes(nil), replicas: replica, named: true}.setUp(t)
	b.must(os.Mkdir(b.path("outside"), 0o700))
	symlink(b, "outside", "store/"+inObject[:3])
	b.apply()
	b.expect("outside", tree{})
}

func TestAHardLinkedReplicaIsNotWrittenThrough(t *testing.T) {
	b, _, want := repairCase{replicas: []edit{overwrite(fileB, toCRLF)}, damage: remove(fileB)}.setUp(t)
	b.must(os.MkdirAll(filepath.Dir(b.path("store/"+inObject+fileB)), 0o755))
	b.must(os.Link(b.path("copy/"+inObject+fileB), b.path("store/"+inObject+fileB)))
	before := b.read("copy")
	b.apply()
	b.expect("store", want)
	b.expect("copy", before)
}

func TestBackupAndOutputLieOutsideEveryCopy(t *testing.T) {
	b, _, _ := repairCase{damage: put(fileA, "x"), replicas: replica}.setUp(t)
	inRoot(nil).Write(t, b.path("unrelated"))
	tree{"file": ""}.Write(t, b.dir)
	symlink(b, "store/"+inObject, "link")
	before := b.read("")
	for _, dir := range []string{
		"store", "store/new/deeper", "copy", "copy/extensions", "link", "link/new", "link/../new", "new/../store",
		"unrelated/new", "file", "file/new",
	} {
		dir = b.dir + "/" + dir
		for _, fix := range []lint.FixOptions{{Apply: true, Backup: dir}, {Output: dir}} {
			if _, err := b.try(t.Context(), fix); err == nil {
				t.Errorf("%+v was accepted", fix)
			}
		}
	}
	if _, err := b.try(t.Context(), lint.FixOptions{Output: b.dir}); err == nil {
		t.Error("an output above the copies was accepted")
	}
	b.expect("", before)
}
