package writer_test

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer/writertest"
)

var (
	before = ocfltest.Tree{"a/damaged": "damaged", "old/moved": "moved", "junk": "junk", "sound": "sound"}
	after  = ocfltest.Tree{"a/damaged": "repaired", "b/c/lost": "lost", "new/moved": "moved", "sound": "sound"}
	saved  = ocfltest.Tree{"a/damaged": "damaged", "junk": "junk"}
)

func content(text string) writer.Content {
	return writer.Content{
		Open:      func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil },
		Algorithm: digest.SHA512, Digest: ocfltest.Digest("sha512", text),
	}
}

// newJob returns a job that turns before into after, in the directory "store" of a new directory.
func newJob(t *testing.T) (job *writer.Job, store, backup string) {
	t.Helper()
	top := t.TempDir()
	return &writer.Job{
		Changed: func(string) bool { return false },
		Dir:     writer.Place{Base: top, Path: "store"}, Backup: writer.Place{Base: top, Path: "backup"},
		Steps: []writer.Step{
			{Action: writer.Replace, Path: "a/damaged", Content: content("repaired")},
			{Action: writer.Create, Path: "b/c/lost", Content: content("lost")},
			{Action: writer.Rename, Path: "new/moved", From: "old/moved"},
			{Action: writer.Remove, Path: "junk"},
			{Action: writer.RemoveDir, Path: "old"},
		},
	}, before.Write(t, filepath.Join(top, "store")), filepath.Join(top, "backup")
}

func expectFiles(t *testing.T, dir string, want ocfltest.Tree) {
	t.Helper()
	if got := ocfltest.Read(t, dir); !maps.Equal(got, want) {
		t.Errorf("%s has %q, want %q", filepath.Base(dir), got, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func needUnix(t *testing.T) {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("needs the links, modes and locks of Unix")
	}
}

func TestApplyOnTheRealDisk(t *testing.T) {
	job, store, backup := newJob(t)
	if done, err := job.Apply(t.Context()); done != len(job.Steps) || err != nil {
		t.Fatalf("did %d steps: %v", done, err)
	}
	expectFiles(t, store, after)
	expectFiles(t, backup, saved)
	if _, err := os.Stat(filepath.Join(store, "old")); err == nil {
		t.Error("the empty directory is still there")
	}
}

func TestNoFailureLosesAByte(t *testing.T) {
	for _, failure := range writertest.Failures {
		t.Run(string(failure), func(t *testing.T) {
			t.Parallel()
			for at, struck := 0, true; struck && !t.Failed(); at++ {
				disk := &writertest.Disk{Failure: failure, At: at}
				expectNoLoss(t, disk)
				struck = disk.HasFailed()
			}
		})
	}
}

func expectNoLoss(t *testing.T, disk *writertest.Disk) {
	t.Helper()
	job, store, backup := newJob(t)
	must(t, os.Mkdir(backup, 0o700))
	_, err := job.Apply(disk.In(t.Context()))
	now, kept := ocfltest.Read(t, store), ocfltest.Read(t, backup)
	for path, text := range before {
		if now[path] != text && kept[path] != text && now["new/moved"] != text {
			t.Errorf("at operation %d, the bytes of %s were lost", disk.At, path)
		}
	}
	maps.DeleteFunc(now, func(path, _ string) bool { return writer.IsTemporary(path) })
	for path, text := range now {
		if text == "" || text != before[path] && text != after[path] {
			t.Errorf("at operation %d, %s was left as %q", disk.At, path, text)
		}
	}
	if err == nil && !maps.Equal(now, after) {
		t.Errorf("the failure of operation %d was not reported, and left %q", disk.At, now)
	}
}

// A power failure loses what was not synced, so the order of the operations is what protects against it.
func TestEverythingIsSyncedBeforeTheStoreChanges(t *testing.T) {
	needUnix(t)
	disk := &writertest.Disk{}
	job, store, backup := newJob(t)
	_, err := job.Apply(disk.In(t.Context()))
	must(t, err)
	unsynced := map[string]bool{}
	for _, op := range disk.Log {
		switch op.Name {
		case "write":
			unsynced[op.Path] = true
		case "sync":
			delete(unsynced, op.Path)
		case "mkdir":
			unsynced[filepath.Dir(op.Path)] = true
		case "rename", "remove":
			if writer.IsTemporary(filepath.Base(op.Path)) {
				continue
			}
			if len(unsynced) > 0 {
				t.Errorf("%v came before a sync of %v", op, unsynced)
			}
			unsynced[filepath.Dir(op.Path)] = true
		}
	}
	if len(unsynced) > 0 {
		t.Errorf("never synced: %v", unsynced)
	}
	expectFiles(t, store, after)
	expectFiles(t, backup, saved)
}

func TestBytesWithAnotherDigestAreRefused(t *testing.T) {
	for name, corrupt := range map[string]func(*writer.Content){
		"another digest": func(c *writer.Content) { c.Open = content("other").Open },
		"no digest":      func(c *writer.Content) { c.Algorithm = digest.Unknown },
	} {
		job, store, _ := newJob(t)
		corrupt(&job.Steps[1].Content)
		if done, err := job.Apply(t.Context()); done != 0 || err == nil {
			t.Errorf("%s: did %d steps: %v", name, done, err)
		}
		expectFiles(t, store, before)
	}
}

func TestBytesThatTheDiskAlteredAreRefused(t *testing.T) {
	for _, where := range []string{"store", "backup"} {
		disk := &writertest.Disk{Before: func(op writertest.Operation) {
			dir, name := filepath.Split(op.Path)
			if op.Name == "sync" && writer.IsTemporary(name) && filepath.Base(dir) == where {
				must(t, os.WriteFile(op.Path, []byte("altered"), 0o600))
			}
		}}
		job, store, _ := newJob(t)
		if _, err := job.Apply(disk.In(t.Context())); err == nil {
			t.Errorf("an altered file in the %s was accepted", where)
		}
		expectFiles(t, store, before)
	}
}

func TestPathsCannotLeaveTheDirectory(t *testing.T) {
	for _, path := range []string{"../outside", "/outside", "a/../../outside", "a//b", ".", "", "a\x00b"} {
		for _, step := range []writer.Step{
			{Action: writer.Create, Path: path, Content: content("new")},
			{Action: writer.Rename, Path: "taken", From: path},
		} {
			disk := &writertest.Disk{}
			job, _, _ := newJob(t)
			job.Steps = []writer.Step{step}
			if _, err := job.Apply(disk.In(t.Context())); err == nil || len(disk.Log) > 0 {
				t.Errorf("%q gave %v after %v", path, err, disk.Log)
			}
		}
	}
}

func TestNoLinkIsFollowed(t *testing.T) {
	needUnix(t)
	for _, link := range []string{"store", "store/a", "store/a/damaged", "store/old", "backup", "backup/a"} {
		job, _, backup := newJob(t)
		must(t, os.MkdirAll(filepath.Join(backup, "a"), 0o700))
		link = filepath.Join(job.Dir.Base, link)
		must(t, os.Rename(link, link+".real"))
		must(t, os.Symlink(filepath.Base(link)+".real", link)) // os.Root alone would follow this one
		was := ocfltest.Read(t, job.Dir.Base)
		if _, err := job.Apply(t.Context()); err == nil || !strings.Contains(err.Error(), "link") {
			t.Errorf("a link at %s gave %v", link, err)
		}
		now := ocfltest.Read(t, job.Dir.Base)
		delete(now, "backup/a/damaged")
		if !maps.Equal(now, was) {
			t.Errorf("a link at %s left %q", link, now)
		}
	}
}

func TestALinkThatAppearsAtAnyMomentLeadsNowhere(t *testing.T) {
	needUnix(t)
	for at, reached := 0, true; reached; at++ {
		outside := ocfltest.Tree{"damaged": "not ours"}
		dir, disk := outside.TempDir(t), &writertest.Disk{}
		job, store, _ := newJob(t)
		disk.Before = func(writertest.Operation) {
			if len(disk.Log) == at {
				must(t, os.Rename(filepath.Join(store, "a"), filepath.Join(store, "a.real")))
				must(t, os.Symlink(dir, filepath.Join(store, "a")))
			}
		}
		_, _ = job.Apply(disk.In(t.Context())) // it succeeds if the link comes late
		expectFiles(t, dir, outside)
		reached = len(disk.Log) > at
	}
}

func TestAChangeStopsTheJob(t *testing.T) {
	for _, call := range []int{1, 2} {
		job, store, _ := newJob(t)
		calls := 0
		job.Changed = func(string) bool { calls++; return calls == call }
		if _, err := job.Apply(t.Context()); !errors.Is(err, writer.ErrChanged) {
			t.Errorf("a change at look %d gave %v", call, err)
		}
		expectFiles(t, store, before)
	}
}

func TestAFileThatIsWrittenAfterItsBackupStays(t *testing.T) {
	for _, path := range []string{"a/damaged", "b/c/lost", "new/moved", "junk"} {
		job, store, _ := newJob(t)
		calls := 0
		job.Changed = func(string) bool {
			if calls++; calls == 2 {
				ocfltest.Tree{path: "just written"}.Write(t, store)
			}
			return false
		}
		if _, err := job.Apply(t.Context()); !errors.Is(err, writer.ErrChanged) {
			t.Errorf("%s: got %v", path, err)
		}
		if got := ocfltest.Read(t, store)[path]; got != "just written" {
			t.Errorf("%s became %q", path, got)
		}
	}
}

func TestAnEarlierBackupIsNotOverwritten(t *testing.T) {
	job, store, backup := newJob(t)
	earlier := ocfltest.Tree{"a/damaged": "earlier"}
	earlier.Write(t, backup)
	if _, err := job.Apply(t.Context()); err == nil {
		t.Error("no error")
	}
	expectFiles(t, backup, earlier)
	expectFiles(t, store, before)
}

func TestModesAreKept(t *testing.T) {
	needUnix(t)
	job, store, backup := newJob(t)
	must(t, os.Chmod(filepath.Join(store, "a/damaged"), 0o440))
	must(t, os.Chmod(store, 0o770))
	_, err := job.Apply(t.Context())
	must(t, err)
	for path, want := range map[string]os.FileMode{
		store + "/a/damaged": 0o440, store + "/b/c": 0o770, store + "/b/c/lost": 0o660,
		backup: 0o700, backup + "/a/damaged": 0o440,
	} {
		info, err := os.Stat(path)
		must(t, err)
		if info.Mode().Perm() != want {
			t.Errorf("%s has the mode %v, want %v", path, info.Mode(), want)
		}
	}
}

func TestASecondJobWaitsForTheFirst(t *testing.T) {
	needUnix(t)
	first, store, _ := newJob(t)
	second := *first
	second.Changed = func(string) bool { t.Error("the second job began"); return true }
	first.Changed = func(string) bool {
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		if _, err := second.Apply(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("the second job gave %v", err)
		}
		return false
	}
	_, err := first.Apply(t.Context())
	must(t, err)
	expectFiles(t, store, after)
}

func exportJob(t *testing.T) (*writer.Job, string) {
	t.Helper()
	job, _, _ := newJob(t)
	job.Dir.Path, job.Steps = "upload", slices.Clone(job.Steps[:2])
	return job, filepath.Join(job.Dir.Base, "upload")
}

func TestASecondExportFinishes(t *testing.T) {
	for _, failure := range []writertest.Failure{writertest.FullDisk, writertest.Kill} {
		for at, struck := 0, true; struck && !t.Failed(); at++ {
			disk := &writertest.Disk{Failure: failure, At: at}
			job, output := exportJob(t)
			_, _ = job.Export(disk.In(t.Context()))
			_, err := job.Export(new(writertest.Disk).In(t.Context()))
			must(t, err)
			expectFiles(t, output, ocfltest.Tree{"a/damaged": "repaired", "b/c/lost": "lost"})
			struck = disk.HasFailed()
		}
	}
}

func TestExportOverwritesNothing(t *testing.T) {
	job, output := exportJob(t)
	there := ocfltest.Tree{"a/damaged": "someone's work"}
	there.Write(t, output)
	if _, err := job.Export(t.Context()); err == nil {
		t.Error("no error")
	}
	expectFiles(t, output, there)
}
