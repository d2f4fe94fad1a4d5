package lint_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func reportJSON(tb testing.TB, r result) []byte {
	tb.Helper()
	var text bytes.Buffer
	w, err := report.NewWriter("json", &text, report.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	for _, f := range r.findings {
		err = errors.Join(err, w.Write(f))
	}
	if err := errors.Join(err, w.Finish(r.Summary)); err != nil {
		tb.Fatal(err)
	}
	return text.Bytes()
}

func saveShard(tb testing.TB, text []byte) string {
	tb.Helper()
	file := filepath.Join(tb.TempDir(), "shard.json")
	if err := os.WriteFile(file, text, 0o600); err != nil {
		tb.Fatal(err)
	}
	return file
}

// runShards returns the reports' files. Each shard has a ledger of its own, if any.
func runShards(tb testing.TB, o lint.Options, count int) (files []string) {
	tb.Helper()
	for i := range count {
		shard := o
		if shard.Shard = fmt.Sprintf("%d/%d", i, count); o.Ledger != "" {
			shard.Ledger += fmt.Sprint(".", i)
		}
		files = append(files, saveShard(tb, reportJSON(tb, run(tb, shard))))
	}
	return files
}

func mergeShards(files ...string) (r result, err error) {
	r.Summary, err = lint.Merge(lint.MergeOptions{Reports: files}, func(f rules.Finding) error {
		r.findings = append(r.findings, f)
		return nil
	})
	return r, err
}

// expectWhole compares the merged shards with one whole run, which it returns.
func expectWhole(t *testing.T, o lint.Options, count int) result {
	t.Helper()
	whole := run(t, o)
	merged, err := mergeShards(runShards(t, o, count)...)
	if err != nil {
		t.Fatal(err)
	}
	if whole.Ledger != nil {
		merged.Ledger.OldestVerified = whole.Ledger.OldestVerified // the runs may lie a second apart
	}
	if got, want := reportJSON(t, merged), reportJSON(t, whole); !bytes.Equal(got, want) {
		t.Errorf("%d shards give\n%s\nand a whole run\n%s", count, got, want)
	}
	return whole
}

func TestShardsOfEveryFixtureMergeToTheWhole(t *testing.T) {
	for _, dir := range []string{"../fixtures/valid", "../fixtures/invalid"} {
		expectWhole(t, paths(dir), 3)
	}
}

func TestMergeFindsDuplicateIDs(t *testing.T) {
	k := newLedgerStore(t, 8)
	for n := range 8 {
		k.tree.Add(fmt.Sprint("copies/", n), storedObject(n/2+5).Tree())
	}
	k.corrupt(3)
	k.tree["extensions/stray"], k.tree["copies/stray"] = "", ""
	k.ledger = ""
	config := ocfltest.Tree{"c.yaml": "ignore:\n- {code: E037, object: 'urn:example:5', reason: Known}\n" +
		"- {code: W004, reason: Unused}\n"}.TempDir(t)
	for _, o := range []lint.Options{{}, {Ignore: []string{"E083"}}, {Config: filepath.Join(config, "c.yaml")},
		{IDs: []string{storedID(3)}}} {
		expectWhole(t, k.options(o), 3)
	}
	k.tree.Remove("ocfl_layout.json", "extensions")
	for _, count := range []int{1, 2, 20} {
		if codes := expectWhole(t, k.options(lint.Options{}), count).codes(); strings.Count(codes, "E037") != 7 {
			t.Errorf("got %s", codes)
		}
	}
}

func TestShardsWithLedgersMergeToTheWhole(t *testing.T) {
	k := newLedgerStore(t, 8)
	k.corrupt(0)
	expectWhole(t, k.options(lint.Options{}), 3).expect(t, "E092 RUN009")
	k.tree.Remove(storedPath(1), storedPath(2), storedPath(3))
	k.put(4, ocfltest.NewObject(storedID(4), ocfltest.Change{"a.txt": "forged"}))
	expectWhole(t, k.options(lint.Options{NoFixity: true}), 3).expect(t, "HIS001 HIS003 HIS003 HIS003 HIS005")
}

func TestMergeFindsTheDuplicateOfADeferredObject(t *testing.T) {
	k := newLedgerStore(t, 12)
	k.tree.Add("copy", storedObject(2).Tree())
	runShards(t, k.options(lint.Options{}), 3)
	merged, err := mergeShards(runShards(t, k.options(lint.Options{Budget: "1B"}), 3)...)
	if err != nil || !strings.Contains(merged.codes(), "E037") || merged.DeferredObjects != 10 ||
		merged.Ledger.Objects != 13 || merged.Ledger.DuplicateIDs != 1 {
		t.Errorf("got %v, %+v:\n%s", err, merged.Summary, merged)
	}
}

func TestShardReadsOnlyItsOwnObjects(t *testing.T) {
	k := newLedgerStore(t, 12)
	readers := map[string][]int{}
	for i := range 3 {
		var spy storetest.Spy
		k.ledger += "x"
		run(t, k.options(lint.Options{Shard: fmt.Sprintf("%d/3", i+1), Budget: "100%"}).WithStorage(spy.Wrap))
		for n := range 12 {
			if slices.ContainsFunc(spy.Calls(),
				func(c storetest.Call) bool { return strings.Contains(c.Path, storedPath(n)+"/") }) {
				readers[storedID(n)] = append(readers[storedID(n)], i)
			}
		}
	}
	// Ledgers depend on this split, so it must be the same in every release.
	var got []int
	for n := range 12 {
		got = append(got, readers[storedID(n)]...)
	}
	if want := []int{2, 1, 0, 0, 2, 0, 1, 2, 1, 1, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("the objects were read by the shards %v, want %v", got, want)
	}
}

func TestMergeRefusesWhatIsNotOneRun(t *testing.T) {
	k := newLedgerStore(t, 8)
	k.ledger = ""
	k.corrupt(0)
	o := k.options(lint.Options{})
	good := runShards(t, o, 2)
	second := func(change func(*lint.Options)) []string {
		other := o
		other.Shard = "1/2"
		change(&other)
		return []string{good[0], saveShard(t, reportJSON(t, run(t, other)))}
	}
	config := ocfltest.Tree{"c.yaml": "ignore: [{code: E092, reason: Known}]\n"}.TempDir(t)
	edited := run(t, lint.Options{Paths: o.Paths, Shard: "0/1"})
	text := reportJSON(t, edited)
	edited.findings = nil
	for _, tt := range []struct {
		want  string
		files []string
	}{
		{"no shards", nil},
		{"shard 1/2 is missing", good[:1]},
		{"are both shard 0/2", []string{good[0], good[0], good[1]}},
		{"not the report of a shard", second(func(o *lint.Options) { o.Shard = "" })},
		{`one has --run-id "" and one "18"`, second(func(o *lint.Options) { o.RunID = "18" })},
		{"one is of 2 shards and one of 3", second(func(o *lint.Options) { o.Shard = "1/3" })},
		{"other paths, options or policy", second(func(o *lint.Options) { o.NoFixity = true })},
		{"other paths, options or policy", second(func(o *lint.Options) { o.FailOn = "never" })},
		{"other paths, options or policy", second(func(o *lint.Options) { o.Config = config + "/c.yaml" })},
		{"edited or is damaged", []string{saveShard(t, reportJSON(t, edited))}},
		{"shard.json", []string{saveShard(t, text[:len(text)/2])}},
		{"saw different objects", second(func(*lint.Options) {
			k.tree = ocfltest.Root(storedObject(100), storedObject(101))
			k.options(lint.Options{})
		})},
	} {
		if _, err := mergeShards(tt.files...); err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("got %v, want %q", err, tt.want)
		}
	}
}

func TestIncompleteShardMakesTheMergeIncomplete(t *testing.T) {
	k := newLedgerStore(t, 4)
	k.ledger = ""
	files := runShards(t, k.options(lint.Options{}), 2)
	cut := run(t, k.options(lint.Options{Shard: "1/2"}))
	cut.Complete, cut.Interrupted = false, true
	merged, err := mergeShards(files[0], saveShard(t, reportJSON(t, cut)))
	if err != nil || merged.Complete || len(merged.Remarks) != 1 {
		t.Errorf("got %v, %+v", err, merged.Summary)
	}
}
