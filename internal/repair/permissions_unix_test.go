//go:build unix

package repair_test

import (
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestReadOnlyDirectoriesStopARepairAndReadOnlyFilesDoNot(t *testing.T) {
	if ocfltest.RerunUnprivileged(t) {
		return
	}
	b, damaged, want := repairCase{damage: overwrite(fileB, toCRLF)}.setUp(t)
	ocfltest.Chmod(t, b.path("store/"+inObject+fileB), 0o444)
	for _, dir := range []string{"", "v1/content/docs"} {
		ocfltest.Chmod(t, b.path("store/"+inObject+dir), 0o555)
		if got := b.apply().Repairs[0]; !strings.Contains(got.Error, "must be able to write") {
			t.Errorf("got %+v", got)
		}
		b.expect("store", damaged)
		ocfltest.Chmod(t, b.path("store/"+inObject+dir), 0o755)
	}
	b.apply()
	b.expect("store", want)
}
