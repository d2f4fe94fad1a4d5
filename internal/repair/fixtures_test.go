package repair_test

import (
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func fixture(t *testing.T, name string) tree {
	t.Helper()
	return ocfltest.Read(t, filepath.Join("../../fixtures", name))
}

// Each file that a digest covers is damaged in turn, in the stores that differ most from those of the other tests.
func TestEachFileOfUnusualStores(t *testing.T) {
	for _, name := range []string{"mut-head", "upgraded-object", "ocfl-files-as-content", "digests-in-capitals"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			sound := fixture(t, "valid/"+name)
			b := newBench(t, sound, sound)
			for _, file := range sound.Paths() {
				if strings.Contains(file, "revisions/") || strings.HasPrefix(path.Base(file), "root-inventory") {
					continue
				}
				tree{file: "damaged"}.Write(t, b.path("store"))
				got := b.apply()
				if paths := differences(b.read("store"), sound); paths != nil {
					t.Fatalf("damage to %s left %q: %s", file, paths, got.words())
				}
			}
		})
	}
}

func TestNoInvalidFixtureIsMadeWorse(t *testing.T) {
	t.Parallel()
	entries, err := os.ReadDir("../../fixtures/invalid")
	if err != nil {
		t.Fatal(err)
	}
	repaired := 0
	for _, entry := range entries {
		if !entry.IsDir() {
			continue
		}
		files := fixture(t, "invalid/"+entry.Name())
		b := newBench(t, files)
		b.edits = true
		if before := b.plan(); len(before.Repairs) > 0 {
			repaired++
			after := b.apply()
			fewer := len(before.findings) - len(after.findings)
			if fewer < 0 || fewer == 0 && after.codes() == before.codes() || b.lost(files) != nil {
				t.Errorf("%s had %s, and has %s after %+v", entry.Name(), before.codes(), after.codes(), after.Repairs)
			}
			if again := b.plan().Repairs; len(again) > 0 {
				t.Errorf("%s: a second run would do %+v", entry.Name(), again)
			}
		}
	}
	if repaired < 20 {
		t.Errorf("only %d fixtures were repaired", repaired)
	}
}
