package lint_test

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

func TestFindingsAreTheSameForAnyJobs(t *testing.T) {
	d := newGenerator(1)
	tree := d.soundRoot(40)
	for _, name := range tree.Paths() {
		if len(name) < len(ocfltest.ObjectPath("")) {
			continue
		}
		switch d.IntN(20) {
		case 0:
			tree.Remove(name)
		case 1:
			tree[name] += "\n"
		case 2:
			tree.Move(name, name+".moved")
		}
	}
	for _, copied := range []string{"000/copy", "fff/copy", "copy"} {
		tree.Add(copied, ocfltest.NewObject("urn:example:copied", threeVersions...).Tree())
	}
	options := paths(tree.TempDir(t), "../fixtures/invalid")
	runWith := func(jobs int) result {
		options.Jobs = jobs
		got := run(t, options)
		got.Started, got.Elapsed = time.Time{}, 0
		return got
	}
	want := runWith(1)
	if want.InvalidObjects < 100 {
		t.Fatalf("too little is damaged: %+v", want.Summary)
	}
	for _, jobs := range []int{2, 3, 16, 200} {
		got := runWith(jobs)
		if !slices.Equal(got.findings, want.findings) || !reflect.DeepEqual(got.Summary, want.Summary) {
			t.Errorf("%d jobs give %+v:\n%s\none gives %+v:\n%s", jobs, got.Summary, got, want.Summary, want)
		}
	}
}
