package ledger

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func contents(tb testing.TB, file string) []byte {
	tb.Helper()
	data, err := os.ReadFile(file)
	must(tb, err)
	return data
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), "ledger ") || !strings.Contains(err.Error(), want) ||
		strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v, want one line with %q", err, want)
	}
}

func newFile(t *testing.T) string {
	t.Helper()
	return filepath.Join(t.TempDir(), "ledger.db")
}

func object(number int, path string) *Object {
	return &Object{Number: int64(number), Facts: Facts{Copy: 1, Path: path, ID: "id:" + path, State: Present}}
}

// opened returns a ledger with an object at each path.
func opened(t *testing.T, file string, paths ...string) *Ledger {
	t.Helper()
	l, err := Open(file)
	must(t, err)
	t.Cleanup(func() { _ = l.Close() })
	var b Batch
	for i, path := range paths {
		b.Add(object(i+1, path), nil)
	}
	must(t, l.Transact(func(t Tables) error { return errors.Join(t.StartRun(&Run{}), t.Write(&b)) }))
	return l
}

func execute(t *testing.T, file, statement string) {
	t.Helper()
	db, err := connect(file, "")
	must(t, err)
	_, err = db.Exec(statement)
	must(t, errors.Join(err, db.Close()))
}

func TestRefusedFileIsLeftAsItWas(t *testing.T) {
	t.Parallel()
	write := func(text string) func(string) {
		return func(file string) { must(t, os.WriteFile(file, []byte(text), 0o600)) }
	}
	for name, tt := range map[string]struct {
		make func(file string)
		want string
	}{
		"notes":    {write(strings.Repeat("My notes\n", 50)), "not an ocfl-lint ledger"},
		"one byte": {write("\n"), "not an ocfl-lint ledger"},
		"another database": {
			func(file string) { execute(t, file, "CREATE TABLE runs (x)") }, "not an ocfl-lint ledger",
		},
		"newer format": {func(file string) {
			must(t, opened(t, file).Close())
			execute(t, file, "PRAGMA user_version = 99")
		}, "has format 99"},
		"cut short": {func(file string) {
			must(t, errors.Join(opened(t, file, "a").Close(), os.Truncate(file, 5000)))
		}, "is damaged"},
	} {
		file := newFile(t)
		tt.make(file)
		before := contents(t, file)
		for _, open := range []func(string) (*Ledger, error){Open, OpenExisting, Inspect} {
			l, err := open(file)
			if err == nil {
				_, err = l.Object(1)
				must(t, l.Close())
			}
			wantError(t, err, tt.want)
		}
		if !bytes.Equal(contents(t, file), before) {
			t.Errorf("%s: the file has changed", name)
		}
	}
}

func TestOnlyARunMakesALedger(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, open := range []func(string) (*Ledger, error){OpenExisting, Inspect} {
		_, err := open(filepath.Join(dir, "ledger.db"))
		wantError(t, err, "ledger.db: ")
	}
	_, err := Open(filepath.Join(dir, "absent", "ledger.db"))
	wantError(t, err, "ledger.db: ")
	_, err = Open(dir)
	wantError(t, err, "not a regular file")
	if entries, _ := os.ReadDir(dir); len(entries) != 0 {
		t.Errorf("made %v", entries)
	}
}

func TestEmptyFileIsAnEmptyLedger(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "50% #1 & more.db")
	must(t, touch(file))
	l, err := Inspect(file)
	must(t, err)
	defer l.Close()
	if runs, err := l.Runs(); len(runs) != 0 || err != nil || len(contents(t, file)) != 0 {
		t.Errorf("got %v, %v, and the file has %d bytes", runs, err, len(contents(t, file)))
	}
}

func TestNameLeadsWhereTheSystemSays(t *testing.T) {
	below, link := filepath.Join(t.TempDir(), "below"), filepath.Join(t.TempDir(), "link")
	must(t, os.Mkdir(below, 0o777))
	if err := os.Symlink(below, link); err != nil || runtime.GOOS == "windows" {
		t.Skip("this test needs the links of Unix")
	}
	t.Chdir(link)
	for _, file := range []string{"../ledger.db", ":memory:", "a?b"} {
		if opened(t, file, "a"); len(contents(t, file)) == 0 {
			t.Errorf("%s is empty", file)
		}
	}
}

func TestDuringARun(t *testing.T) {
	t.Parallel()
	file := newFile(t)
	w := opened(t, file).StartWriter(1)
	defer func() { must(t, w.Stop()) }()
	w.BeginCheck(1)
	w.BeginCheck(2)
	must(t, w.Change(func(b *Batch) { b.Add(object(1, "a"), nil) }))
	w.EndCheck(1, true)
	_, err := Open(file)
	wantError(t, err, "another run is using it")

	// No further call comes, as when the next object is huge.
	reader, err := Inspect(file)
	must(t, err)
	defer reader.Close()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		runs, err := reader.Runs()
		must(t, err)
		if run := runs[0]; run.Result == "unfinished" && run.Checked == 1 && run.Failed == 1 && run.WaitingOn == 2 {
			break
		} else if time.Now().After(deadline) {
			t.Fatalf("the run is %+v", run)
		}
	}
}

func TestFullDisk(t *testing.T) {
	t.Parallel()
	file := newFile(t)
	l := opened(t, file, "a")
	before, w := contents(t, file), l.StartWriter(1)
	must(t, l.exec("PRAGMA max_page_count = 1"))
	must(t, w.Change(func(b *Batch) {
		for n := range 500 {
			b.Add(object(n+2, fmt.Sprint(n)), nil)
		}
	}))
	wantError(t, w.Stop(), "the disk is full")
	if !bytes.Equal(contents(t, file), before) {
		t.Error("the file has changed")
	}
}

func TestAwkwardNamesSurvive(t *testing.T) {
	t.Parallel()
	names := []string{".", "a\xff/b", "'; --", "nul\x00a", "nul\x00b", "007"}
	l := opened(t, newFile(t), names...)
	for i, name := range names {
		byID, err := l.WithID("id:" + name)
		must(t, err)
		byPath, err := l.ObjectIndex(1).At(name)
		must(t, err)
		if want := *object(i+1, name); !slices.Equal(byID, []Object{want}) || byPath == nil || *byPath != want {
			t.Errorf("%q is %+v and %+v", name, byID, byPath)
		}
	}
}

// The order of a walk is not that of the bytes, and large rows end a page early.
func TestPagesHoldEveryObject(t *testing.T) {
	t.Parallel()
	var (
		paths   []string
		numbers []int64
	)
	for _, dir := range []string{"a", "a-b", "b"} {
		for n := range pageRows + 100 {
			paths, numbers = append(paths, fmt.Sprintf("%s/%04d", dir, n)), append(numbers, int64(len(paths)+1))
		}
	}
	l := opened(t, newFile(t), paths...)
	must(t, l.exec("UPDATE objects SET faults = zeroblob(?) WHERE object IN (20, 21)", pageBytes/2))
	var workers sync.WaitGroup
	index := l.ObjectIndex(1)
	for range 3 {
		workers.Go(func() {
			for i, path := range paths {
				if o, err := index.At(path); err != nil || o == nil || o.Number != numbers[i] {
					t.Errorf("%s: got %v, %v", path, o, err)
				}
			}
		})
	}
	workers.Wait()
	if o, err := index.At("a/0005x"); o != nil || err != nil {
		t.Errorf("got %v, %v", o, err)
	}
	var got []int64
	for o, err := range l.Objects(numbers) {
		must(t, err)
		got = append(got, o.Number)
	}
	if !slices.Equal(got, numbers) {
		t.Errorf("got %d objects of %d", len(got), len(numbers))
	}
}
