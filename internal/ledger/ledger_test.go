package ledger

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func (s *site) bytes() []byte {
	s.t.Helper()
	data, err := os.ReadFile(s.file)
	s.must(err)
	return data
}

func (s *site) exec(statement string) {
	s.t.Helper()
	db, err := connect(s.file, "")
	s.must(err)
	defer db.Close()
	_, err = db.Exec(statement)
	s.must(err)
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), "ledger ") || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v, want one line with %q", err, want)
	}
}

func TestRefusedFileIsLeftAsItWas(t *testing.T) {
	write := func(text string) func(*site) {
		return func(s *site) { s.must(os.WriteFile(s.file, []byte(text), 0o600)) }
	}
	for name, tt := range map[string]struct {
		make func(*site)
		want string
	}{
		"notes":            {write(strings.Repeat("My notes\n", 50)), "not an ocfl-lint ledger"},
		"one byte":         {write("\n"), "not an ocfl-lint ledger"},
		"another database": {func(s *site) { s.exec("CREATE TABLE runs (x)") }, "not an ocfl-lint ledger"},
		"newer format":     {func(s *site) { s.night(full); s.exec("PRAGMA user_version = 99") }, "has format 99"},
		"cut short":        {func(s *site) { s.night(full); s.must(os.Truncate(s.file, 5000)) }, "is damaged"},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, "a")
			tt.make(s)
			before := s.bytes()
			for _, open := range []func(string) (*Ledger, error){Open, OpenExisting, Inspect} {
				l, err := open(s.file)
				if err == nil {
					_, err = l.Status(s.now)
					s.must(l.Close())
				}
				wantError(t, err, tt.want)
			}
			if !bytes.Equal(s.bytes(), before) {
				t.Error("the file has changed")
			}
		})
	}
}

func TestOnlyARunMakesALedger(t *testing.T) {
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
	s := newSite(t, "a")
	s.file = filepath.Join(t.TempDir(), "50% #1 & more.db")
	s.must(touch(s.file))
	if status := s.status(); status.Objects != 0 || len(s.bytes()) != 0 {
		t.Errorf("status is %+v, and the file has %d bytes", status, len(s.bytes()))
	}
	s.night(full)
	if objects := s.status().Objects; objects != 1 {
		t.Errorf("it holds %d objects", objects)
	}
}

func TestNameLeadsWhereTheSystemSays(t *testing.T) {
	s := newSite(t, "a")
	below := filepath.Join(filepath.Dir(s.file), "below")
	link := filepath.Join(t.TempDir(), "link")
	s.must(os.Mkdir(below, 0o777))
	if err := os.Symlink(below, link); err != nil || runtime.GOOS == "windows" {
		t.Skip("this test needs the links of Unix")
	}
	t.Chdir(link)
	for _, s.file = range []string{"../ledger.db", ":memory:", "a?b"} {
		s.night(full)
		if len(s.bytes()) == 0 {
			t.Errorf("%s is empty", s.file)
		}
	}
}

func TestDuringARun(t *testing.T) {
	s := newSite(t, "ab")
	l, r := s.begin(full)
	s.check(r, "a")
	_, err := Open(s.file)
	wantError(t, err, "another run is using it")
	// No further call comes, as when the next object is huge.
	for deadline := time.Now().Add(time.Minute); s.status().Objects == 0; time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("nothing was committed")
		}
	}
	if run := s.status().Runs[0]; run.Result != "unfinished" || run.Checked != 1 {
		t.Errorf("the run is %+v", run)
	}
	s.must(l.Close())
	s.wantTurns(s.budget("50%"), "b")
}

func TestLedgerServesOneShard(t *testing.T) {
	s := newSite(t, "a")
	s.night(Plan{ShardIndex: 1, ShardCount: 4})
	before := s.bytes()
	for want, plan := range map[string]Plan{
		"a whole store": full, "shard 2/4": {ShardIndex: 2, ShardCount: 4}, "shard 1/5": {ShardIndex: 1, ShardCount: 5},
	} {
		l, err := Open(s.file)
		s.must(err)
		_, err = l.Begin(plan)
		wantError(t, err, "it is for shard 1/4, and this run is for "+want)
		s.must(l.Close())
	}
	if !bytes.Equal(s.bytes(), before) {
		t.Error("the file has changed")
	}
}

func TestMigration(t *testing.T) {
	s := newSite(t, "ab")
	s.night(full)
	before := s.bytes()
	next := append(slices.Clone(migrations), "ALTER TABLE objects ADD COLUMN note TEXT DEFAULT 'none'")

	l := &Ledger{file: s.file}
	if _, err := l.opened(l.openToWrite(append(next, "not SQL"))); err == nil || !bytes.Equal(s.bytes(), before) {
		t.Fatalf("a migration that fails gave %v, or changed the file", err)
	}
	l = &Ledger{file: s.file}
	s.must(l.openToRead(next))
	notes, err := collect(l.db, only[string], "SELECT id || ' ' || note FROM objects")
	s.must(err)
	s.must(l.Close())
	if fmt.Sprint(notes) != "[A none B none]" {
		t.Errorf("got %v", notes)
	}
	_, err = Open(s.file)
	wantError(t, err, fmt.Sprint("has format ", len(next)))
}

func TestFullDisk(t *testing.T) {
	s := newSite(t, "a")
	s.night(full)
	l, r := s.begin(full)
	before := s.bytes()
	_, err := l.db.Exec("PRAGMA max_page_count = 1")
	s.must(err)
	for n := range 500 {
		_ = r.Record(Outcome{Path: fmt.Sprint(n)}) // End tells of a failure too
	}
	wantError(t, r.End(Totals{}), "the disk is full")
	s.must(l.Close())
	if !bytes.Equal(s.bytes(), before) {
		t.Error("the file has changed")
	}
	s.wantFindings(full, "")
}
