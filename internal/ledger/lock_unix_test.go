//go:build unix

package ledger

import (
	"errors"
	"os"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestLockOfASharedLedger(t *testing.T) {
	if ocfltest.RerunUnprivileged(t) {
		return
	}
	file := newFile(t)
	must(t, errors.Join(touch(file), os.Chmod(file, 0o664)))
	must(t, opened(t, file).Close())
	if info, err := os.Stat(file + "-lock"); err != nil || info.Mode().Perm() != 0o664 || info.Size() != 0 {
		t.Errorf("the lock is %v, %v", info, err)
	}
	ocfltest.Chmod(t, file+"-lock", 0o444)
	_, err := Open(file)
	wantError(t, err, "no permission to write to its lock")
}
