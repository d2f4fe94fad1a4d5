package lint_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// plainRoot is a root without a layout. Object n is in the directory n, and its id is no URI, so it has W005.
func plainRoot(count int) ocfltest.Tree {
	tree := ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	for n := range count {
		tree.Add(fmt.Sprint(n), ocfltest.NewObject(fmt.Sprint("id-", n), ocfltest.Change{"a.txt": "a"}).Tree())
	}
	return tree
}

func configuredStore(t *testing.T, store, config string) lint.Options {
	t.Helper()
	return lint.Options{Paths: []string{store},
		Config: filepath.Join(ocfltest.Tree{"c.yaml": config}.TempDir(t), "c.yaml")}
}

func TestMergeKnowsWhichIgnoreEntriesMatched(t *testing.T) {
	tree := plainRoot(6)
	tree.Add("copy", tree.Sub("1"))
	store := tree.TempDir(t)
	for _, tt := range []struct {
		entries           string
		notes, suppressed int
	}{
		{"{code: E037, object: id-1, reason: R}", 0, 1},
		{"{code: E037, object: id-2, reason: R}", 1, 0},
		{"{code: W004, reason: R}, {code: RUN007, reason: R}", 0, 1},
		{"{code: W005, object: id-0, reason: R}, {code: RUN007, reason: R}", 0, 2},
	} {
		whole := expectWhole(t, configuredStore(t, store, "ignore: ["+tt.entries+"]"), 3)
		if whole.Notes != tt.notes || whole.Suppressed != tt.suppressed {
			t.Errorf("%s: %d suppressed, and\n%s", tt.entries, whole.Suppressed, whole)
		}
	}
}

// Each shard leaves more entries unused than a report lists for one code.
func TestMergeFindsTheUnusedEntryOfALargeBaseline(t *testing.T) {
	tree := plainRoot(6)
	for n := range 2400 {
		tree[fmt.Sprintf("%d/stray-%d", n%6, n)] = ""
	}
	o := paths(tree.TempDir(t))
	o.Baseline = saveShard(t, reportJSON(t, run(t, o)))
	succeeds(t, os.Remove(filepath.Join(o.Paths[0], "5", "stray-5")))
	expectWhole(t, o, 3).expect(t, "RUN007")
}

func TestMergeGivesTheRemarksOnTheConfig(t *testing.T) {
	const vault = "../fixtures/valid/dans-vault"
	for config, want := range map[string]string{
		"property-schemas: {retentionEndDat: {type: string}}": "checked nothing",
		"property-schemas: {retentionEndDate: {}}":            "",
		"exclude: ['**/letters', '**/tides']":                 "left no object",
	} {
		dir := ocfltest.Tree{"c.yaml": config}
		dir.Add("vault", ocfltest.Read(t, vault))
		top := dir.TempDir(t)
		whole := expectWhole(t, lint.Options{Paths: []string{top + "/vault"}, Config: top + "/c.yaml"}, 5)
		if got := strings.Join(whole.Remarks, " "); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%s: the remarks are %q", config, got)
		}
	}
}

func TestMergeKeepsTheOrderWhenTheStoreIsNotMounted(t *testing.T) {
	k := newLedgerStore(t, 8)
	expectWhole(t, k.options(lint.Options{}), 1)
	k.tree = ocfltest.Tree{}
	if whole := expectWhole(t, k.options(lint.Options{}), 1); !whole.Failed {
		t.Errorf("an empty mount point passed:\n%s", whole)
	}

	k = newLedgerStore(t, 0)
	k.tree = ocfltest.Tree{}
	k.tree.Add("a", ocfltest.Root(storedObject(0), storedObject(1), storedObject(2)))
	k.tree.Add("b", ocfltest.Root(storedObject(3), storedObject(4)))
	expectWhole(t, k.options(lint.Options{}), 2)
	k.tree.Remove("a")
	k.tree["a/"], k.tree["b/stray/file"] = "", ""
	expectWhole(t, k.options(lint.Options{}), 2).expectText(t, "E003", "E084")
}

func TestMergeKeepsNamesThatAreNotUTF8(t *testing.T) {
	store := plainRoot(2).TempDir(t)
	if os.CopyFS(filepath.Join(store, "caf\xe9"), os.DirFS(filepath.Join(store, "1"))) != nil {
		t.Skip("this file system wants UTF-8")
	}
	expectWhole(t, paths(store), 2).expectText(t, "caf\xe9: error E037")
}

func TestMergeOfMoreFindingsThanItHoldsInMemory(t *testing.T) {
	tree := plainRoot(6)
	for n := range 3000 {
		tree[fmt.Sprintf("%d/%0200d", n%6, n)] = ""
	}
	o := paths(tree.TempDir(t))
	want, files := reportJSON(t, run(t, o)), runShards(t, o, 3)
	for _, tmp := range []string{t.TempDir(), "no such directory"} {
		t.Setenv("TMPDIR", tmp)
		if merged, err := mergeShards(files...); err != nil || !slices.Equal(reportJSON(t, merged), want) {
			t.Errorf("with TMPDIR=%s, the merge differs from a whole run: %v", tmp, err)
		}
	}
}

func TestMergeOfShardsFromDifferentNights(t *testing.T) {
	store := plainRoot(1).TempDir(t)
	for _, tt := range []struct {
		name, runID, config, codes string
		age                        time.Duration
	}{
		{"one night", "", "", "W005", 19 * time.Hour},
		{"two nights", "", "", "RUN010 W005", 21 * time.Hour},
		{"one run id", "17", "", "W005", 50 * time.Hour},
		{"ignored", "", "ignore: [{code: RUN010, reason: Weekly}]", "W005", 50 * time.Hour},
	} {
		t.Run(tt.name, func(t *testing.T) {
			o := configuredStore(t, store, tt.config)
			o.RunID = tt.runID
			files, ended := runShards(t, o, 2), time.Now().Add(-tt.age).Truncate(time.Second)
			succeeds(t, os.Chtimes(files[1], ended, ended))
			merged, err := mergeShards(files...)
			succeeds(t, err)
			if merged.expect(t, tt.codes); !merged.Ended.Equal(ended) {
				t.Errorf("the merge ended at %v, and its first shard at %v", merged.Ended, ended)
			}
		})
	}
}

func TestMergeRefusesOldReports(t *testing.T) {
	files, ended := runShards(t, paths(plainRoot(1).TempDir(t)), 1), time.Now().Add(-30*time.Hour)
	succeeds(t, os.Chtimes(files[0], ended, ended))
	for age, refused := range map[string]bool{"20h": true, "2d": false, "": false} {
		_, err := lint.Merge(lint.MergeOptions{Reports: files, MaxReportAge: age},
			func(rules.Finding) error { return nil })
		if refused != (err != nil) || refused && !strings.Contains(err.Error(), "longer ago than --max-report-age") {
			t.Errorf("with %q, got %v", age, err)
		}
	}
}

func TestCopyingAShardsReportDoesNotMakeItNewer(t *testing.T) {
	files, tomorrow := runShards(t, paths(plainRoot(1).TempDir(t)), 1), time.Now().Add(24*time.Hour)
	succeeds(t, os.Chtimes(files[0], tomorrow, tomorrow))
	if merged, err := mergeShards(files...); err != nil || time.Since(merged.Ended).Abs() > time.Hour {
		t.Errorf("the merge ended at %v: %v", merged.Ended, err)
	}
}

// The store had three damaged objects with one id. Of the config's two ignore entries, one matched in one shard.
func TestShardsOfTheFirstRelease(t *testing.T) {
	var files []string
	for _, name := range []string{"shard-0.json", "shard-1.json"} {
		text, err := os.ReadFile(firstRelease + name)
		succeeds(t, err)
		files = append(files, saveShard(t, text)) // the times of the files must be close
	}
	merged, err := mergeShards(files...)
	succeeds(t, err)
	merged.expect(t, "E037 E037 E092 E092 RUN007").expectObjects(t, 3).expectText(t, "entry for W004")
}

func BenchmarkMerge(b *testing.B) {
	o := paths(plainRoot(2000).TempDir(b))
	files := runShards(b, o, 4)
	b.ReportAllocs()
	for b.Loop() {
		_, err := lint.Merge(lint.MergeOptions{Reports: files}, func(rules.Finding) error { return nil })
		succeeds(b, err)
	}
}
