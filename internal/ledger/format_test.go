package ledger

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"
)

// formatOne returns a copy of a ledger that the first release wrote.
func formatOne(t *testing.T) string {
	t.Helper()
	file := newFile(t)
	must(t, os.WriteFile(file, contents(t, "testdata/format1.db"), 0o600))
	return file
}

// dump returns all that both formats hold.
func dump(t *testing.T, file string) (all []string) {
	t.Helper()
	db, err := connect(file, "")
	must(t, err)
	defer db.Close()
	all, err = collect(Tables{file, db}, only[string], `
		SELECT json_array(object, path, id, state, stamp, bytes, first_run, errors, incomplete, checked_run, turn,
			verified, age_from, pass_count, passes, head, hex(history), hex(disputed)) FROM objects
		UNION ALL SELECT json_array(event, object, run, time, kind, detail) FROM events
		UNION ALL SELECT json_array(run, started, ended, result, tool, store, shard, budget, max_age, no_fixity,
			partial, checked, failed, deferred, bytes, errors, warnings, waiting_on, turned_away) FROM runs`)
	must(t, err)
	return all
}

func wantMigrated(t *testing.T, file string, open func(string) (*Ledger, error)) {
	t.Helper()
	l, err := open(file)
	must(t, err)
	conditions, err := collect(l.Tables, only[string],
		"SELECT trim(condition || ' ' || codes) FROM objects ORDER BY id")
	must(t, errors.Join(err, l.Close()))
	const want = `["unverified" "verified" "failed E092" "waived HIS001" "gone" "closed" "changed" "incomplete RUN001"]`
	if got := fmt.Sprintf("%q", conditions); got != want {
		t.Errorf("the conditions are %s", got)
	}
	if !slices.Equal(dump(t, file), dump(t, formatOne(t))) {
		t.Errorf("something is lost:\n%q", dump(t, file))
	}
}

func TestMigrationLosesNothing(t *testing.T) {
	t.Parallel()
	for _, open := range []func(string) (*Ledger, error){Open, Inspect} {
		file := formatOne(t)
		wantMigrated(t, file, open)
		wantError(t, Tables{file: file}.Explain(recognize(file, 1)), "has format 2")
	}
}

func TestMigrationThatFailsChangesNothing(t *testing.T) {
	t.Parallel()
	file := formatOne(t)
	_, err := open(file, (*Ledger).openToWrite, append(slices.Clone(migrations), "not SQL"))
	if err == nil || !bytes.Equal(contents(t, file), contents(t, "testdata/format1.db")) {
		t.Errorf("it gave %v, or changed the file", err)
	}
}

// The files are copied in the middle of the transaction, as a kill would leave them.
func TestMigrationThatIsKilled(t *testing.T) {
	t.Parallel()
	file, killed := formatOne(t), newFile(t)
	l := &Ledger{Tables: Tables{file: file}}
	must(t, l.connect(file, "_pragma=cache_size(1)")) // so that changed pages reach the file early
	defer l.Close()
	must(t, l.Transact(func(tx Tables) error {
		return errors.Join(tx.exec(schema2), os.WriteFile(killed, contents(t, file), 0o600),
			os.WriteFile(killed+"-journal", contents(t, file+"-journal"), 0o600))
	}))
	if bytes.Equal(contents(t, killed), contents(t, "testdata/format1.db")) {
		t.Fatal("nothing was half written")
	}
	wantMigrated(t, killed, Open)
}

func TestFormatOneIsReadWhileAnOlderReleaseUsesIt(t *testing.T) {
	t.Parallel()
	file := formatOne(t)
	held, err := acquire(file)
	must(t, err)
	defer held.release()
	wantMigrated(t, file, Inspect)
	must(t, recognize(file, 1))
}
