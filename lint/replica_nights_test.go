package lint_test

import (
	"bytes"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
)

// The object is the last in the order of the walk, so its turn would come on the fourth night.
func TestAFirstNightFindsThatCopiesDiffer(t *testing.T) {
	t.Parallel()
	n := lastOf(4)
	for code, change := range map[string]func(*ledgerStore){
		"REP001": func(k *ledgerStore) { k.tree.Remove(storedPath(n)) },
		"REP002": func(k *ledgerStore) { k.put(n, storedObject(n, secondVersion)) },
		"REP003": func(k *ledgerStore) { k.put(n, ocfltest.NewObject(storedID(n), forgedFirst)) },
	} {
		for _, inReplica := range []bool{false, true} {
			k := newLedgerStore(t, 4)
			replica := k.copied()
			change(map[bool]*ledgerStore{false: k, true: replica}[inReplica])
			r := k.run(k.options(withReplica(oneObject, replica)))
			if !strings.Contains(r.codes(), code) {
				t.Errorf("want %s:\n%s", code, r)
			}
			for range 4 { // the difference does not keep the others from their turns
				r = k.run(k.options(withReplica(oneObject, replica)))
			}
			if r.Ledger.NeverVerified > 1 || !r.Failed {
				t.Errorf("%s: the ledger has %+v after:\n%s", code, r.Ledger, r)
			}
		}
	}
}

func TestEachNightAppliesItsOwnGrace(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 4)
	replica := k.copied()
	k.expectRun(withReplica(lint.Options{}, replica), "")
	k.put(3, storedObject(3, secondVersion))
	within := func(grace string) lint.Options {
		return withReplica(with(oneObject, func(o *lint.Options) { o.Grace = grace }), replica)
	}
	const long = "5000w" // the files of a ledgerStore are from 2001
	if r := k.expectRun(within(long), "REP002"); r.Failed {
		t.Errorf("want a note:\n%s", r)
	}
	k.expectRun(within(long), "")
	for _, grace := range []string{"2d", ""} {
		if r := k.run(k.options(within(grace))); !r.Failed {
			t.Errorf("with the grace %q, the night passed:\n%s", grace, r)
		}
	}
	if r := k.run(k.options(within(long))); r.Failed {
		t.Errorf("with a long grace again, the night failed:\n%s", r)
	}
}

// An alert that waits for a second night would never fire if the figures counted only what a night has checked.
func TestFiguresOfACopyCountOpenDifferences(t *testing.T) {
	t.Parallel()
	k := newLedgerStore(t, 6)
	replica := k.copied()
	k.expectRun(withReplica(lint.Options{}, replica), "")
	replica.tree.Remove(storedPath(0))
	k.put(1, storedObject(1, secondVersion))
	k.put(6, storedObject(6))
	k.put(2, storedObject(2, secondVersion))
	replica.put(2, storedObject(2, forgedFirst))
	k.run(k.options(withReplica(lint.Options{}, replica)))
	for night := range 8 {
		r := k.run(k.options(withReplica(oneObject, replica)))
		first, second := r.Copies[0], r.Copies[1]
		if first.MissingObjects+first.BehindObjects+first.DifferingObjects != 0 || !r.Failed ||
			second.MissingObjects != 2 || second.BehindObjects != 1 || second.DifferingObjects != 1 {
			t.Fatalf("night %d has %+v:\n%s", night, r.Copies, r)
		}
	}

	r := k.run(k.options(withReplica(oneObject, replica)))
	for format, want := range map[string]string{
		"prometheus": `ocfl_lint_copy_missing_objects\{.*copy"\} 2\n`,
		"html":       `>2</td><td[^>]*>1</td><td[^>]*>1</td><td[^>]*>\d+ file`, // missing, behind, differing
	} {
		var out bytes.Buffer
		w, err := report.NewWriter(format, &out, report.Options{})
		succeeds(t, err)
		succeeds(t, w.Finish(r.Summary))
		if !regexp.MustCompile(want).Match(out.Bytes()) {
			t.Errorf("want %q in:\n%s", want, &out)
		}
	}

	replica.tree = maps.Clone(k.tree)
	if r := k.run(k.options(withReplica(lint.Options{}, replica))); r.Copies[1].MissingObjects != 0 {
		t.Errorf("after the repair: %+v", r.Copies[1])
	}
}

// While the first copy lacks an object, its path in the replica chooses the shard, which may be another one.
func TestARestoredObjectIsNotMissingInAnotherShard(t *testing.T) {
	t.Parallel()
	const count = 8
	k := newLedgerStore(t, count)
	sound, replica := maps.Clone(k.tree), k.copied()
	replica.flatten(count)
	night := func(o lint.Options) (codes string) {
		for shard := range 2 {
			k.ledger, o.Shard = filepath.Join(filepath.Dir(k.ledger), fmt.Sprint(shard)), fmt.Sprint(shard, "/2")
			codes += k.run(k.options(withReplica(o, replica))).codes()
		}
		return codes
	}
	night(lint.Options{})
	for n := 1; n < count; n++ {
		k.tree.Remove(storedPath(n))
	}
	if got := night(lint.Options{}); !strings.Contains(got, "REP001") {
		t.Errorf("after the loss: %s", got)
	}
	k.tree = sound
	if got := night(lint.Options{}); got != "" {
		t.Errorf("after the restore: %s", got)
	}
}
