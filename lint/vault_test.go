package lint_test

import (
	"os"
	"path"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// inLayeredVault goes to a copy of that fixture, and returns the options that check all of it.
func inLayeredVault(t *testing.T) lint.Options {
	t.Helper()
	t.Chdir(ocfltest.Read(t, "../fixtures/layered-vault").TempDir(t))
	return lint.Options{Paths: []string{"layers:staging,archive"}, Bags: true, LargeObjects: "lobs"}
}

func TestVaultIsCheckedWithOneReadOfEachFile(t *testing.T) {
	options := inLayeredVault(t)
	var spy storetest.Spy
	run(t, options.WithStorage(spy.Wrap)).expect(t, "")
	opened, names := map[string]bool{}, map[string]bool{}
	for _, call := range spy.Calls() {
		if call.Op != storetest.Open {
			continue
		}
		if opened[call.Path] {
			t.Errorf("%s was opened twice", call.Path)
		}
		opened[call.Path], names[path.Base(call.Path)] = true, true
	}
	if !names["manifest-sha1.txt"] || !names["first.txt"] || !names[filmDigest] {
		t.Errorf("not all was read: %v", opened)
	}
}

var filmDigest = ocfltest.Digest("sha1", "This stands for a very large film.\n")

func TestFailedCallInVaultIsNotChecked(t *testing.T) {
	options := inLayeredVault(t)
	options.Ignore = []string{"BAG011"} // after some failures, it rightly says that the film was not checked
	failEachCall(t, options, func(_, got result) bool { return isOnlyUnchecked(got) })
}

func TestVaultWithoutItsLargeObjects(t *testing.T) {
	options := inLayeredVault(t)
	options.LargeObjects = ""
	run(t, options).expect(t, "BAG011")
}

func TestLargeObjectInBucketForTape(t *testing.T) {
	options := inLayeredVault(t)
	options.LargeObjects = "tape"
	for film, want := range map[string]string{"This stands for a very large film.\n": "", "Another film": "OVP016"} {
		bucket := archivetest.Tar(t, ocfltest.Tree{"./" + filmDigest: film})
		ocfltest.Tree{"tape/b.dmftar/0000/b.dmftar.tar": string(bucket)}.Write(t, ".")
		run(t, options).expect(t, want)
	}
}

func TestRunWithoutOptionalRulesDoesNotClearTheirFaults(t *testing.T) {
	options := inLayeredVault(t)
	options.Ledger = filepath.Join(t.TempDir(), "ledger.db")
	film := filepath.Join("lobs", "bucket-1", filmDigest)
	succeeds(t, os.Rename(film, "away"))
	run(t, options).expect(t, "OVP016 RUN009")
	without := options
	without.Bags, without.LargeObjects = false, ""
	run(t, without).expect(t, "HIS005")
	succeeds(t, os.Rename("away", film))
	run(t, options).expect(t, "")
	run(t, without).expect(t, "")
}
