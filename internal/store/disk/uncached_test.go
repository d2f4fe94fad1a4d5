package disk

import (
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func TestContractWithoutTheCache(t *testing.T) {
	storetest.Run(t, func(t *testing.T, tree ocfltest.Tree) store.Dir {
		t.Helper()
		dir, err := Open(tree.TempDir(t))
		if err != nil {
			t.Fatal(err)
		}
		return new(NoCache).Wrap(dir)
	})
}
