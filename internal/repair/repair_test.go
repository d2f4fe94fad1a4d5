package repair_test

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer/writertest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
)

func (b *bench) output() outcome {
	return b.fix(&writertest.Disk{}, lint.FixOptions{Output: b.path("upload")})
}

func TestOutputHasTheRepairedFilesAtTheirPathsFromPath(t *testing.T) {
	damage := all(put(inventory, ""), remove(declaration), move(fileA, fileA+".moved"), put(".DS_Store", "x"))
	repaired := tree{inventory: object[inventory], declaration: object[declaration], fileA: object[fileA]}
	for _, path := range []string{"", inObject[:4], inObject} {
		b, damaged, _ := repairCase{damage: damage}.setUp(t)
		b.options.Paths = []string{b.path("store/" + path)}
		for range 2 { // the second run finds its files there
			got := b.output()
			want := tree{}
			for name, text := range repaired {
				want[strings.TrimPrefix(inObject, path)+name] = text
			}
			b.expect("upload", want)
			b.expect("store", damaged)
			if !got.Failed || !strings.Contains(got.words(), "2 renames or removals") {
				t.Errorf("got %+v", got.Summary)
			}
		}
	}
}

func TestOutputHasNoPlaceForFilesOutsidePath(t *testing.T) {
	b, _, _ := repairCase{damage: all(remove(declaration), overwrite(fileB, toCRLF))}.setUp(t)
	b.options.Paths = []string{b.path("store/" + inObject + fileB)}
	got := b.output().Repairs
	b.expect("upload", tree{"b.txt": object[fileB]})
	if len(got) != 2 || got[0].Status != report.RepairFailed || got[1].Status != report.RepairWritten {
		t.Errorf("got %+v", got)
	}
}

func TestOutputOfEditsAndOfALostObject(t *testing.T) {
	b, _, _ := repairCase{damage: becomes(nil), replicas: replica, named: true}.setUp(t)
	b.output()
	b.expect("upload/"+inObject, object)

	b, _, _ = repairCase{sound: vault, edits: true, damage: all(
		replace(inObject+properties, "packagingFormat", "packaging-format"), hyphens,
	)}.setUp(t)
	b.output()
	file := inObject + properties
	b.expect("upload", tree{file: vault[file], file + ".sha512": vault[file+".sha512"]})
}

func TestArchivesAreSourcesButAreNotWritten(t *testing.T) {
	b, damaged, want := repairCase{damage: put(fileA, "x")}.setUp(t)
	b.must(os.WriteFile(b.path("good.tar"), archivetest.Tar(t, want), 0o600))
	b.must(os.WriteFile(b.path("bad.tar"), archivetest.Tar(t, damaged), 0o600))
	b.options.Replicas = []string{b.path("good.tar")}
	b.apply()
	b.expect("store", want)

	b.options.Paths = []string{b.path("bad.tar")}
	if _, err := b.try(t.Context(), b.applying()); err == nil || !strings.Contains(err.Error(), "--output") {
		t.Errorf("got %v", err)
	}
	b.output()
	b.expect("upload", tree{inObject + fileA: object[fileA]})
}

func TestCopiesWithOtherLayouts(t *testing.T) {
	flat := tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	withFlat := func(files tree) tree { return flat.With(func(t tree) { t.Add("a/first", files) }) }
	hashed := func(files tree) tree {
		return ocfltest.Root().With(func(t tree) { t.Add(inObject[:len(inObject)-1], files) })
	}
	lone := func(files tree) tree { return files }
	for name, c := range map[string]struct{ store, replica func(tree) tree }{
		"no layout here": {withFlat, hashed}, "no layout there": {hashed, withFlat},
		"no layout at all": {withFlat, withFlat},
		"two objects":      {lone, lone}, "an object from tape": {hashed, lone}, "an object and a root": {lone, hashed},
	} {
		t.Run(name, func(t *testing.T) {
			b := newBench(t, c.store(object.With(remove(inventory, "v3/"+inventory, fileA))), c.replica(object))
			b.apply()
			b.expect("store", c.store(object))
		})
	}
	for name, replica := range map[string]tree{"a root": withFlat(object), "an object from tape": object} {
		t.Run("a lost object from "+name, func(t *testing.T) {
			b := newBench(t, hashed(nil), replica)
			b.options.IDs = []string{id}
			b.apply()
			b.expect("store", hashed(object))
		})
	}
	t.Run("a lost object outside a root", func(t *testing.T) {
		others := tree{}.With(func(t tree) { t.Add("b", ocfltest.NewObject("urn:example:2", changes[0]).Tree()) })
		both := others.With(func(t tree) { t.Add("a", object) })
		b := newBench(t, others, both)
		b.options.IDs = []string{id}
		b.apply()
		b.expect("store", both)
	})
	t.Run("a lost object without a layout", func(t *testing.T) {
		b := newBench(t, flat, withFlat(object))
		b.options.IDs = []string{id}
		b.apply()
		b.expect("store", withFlat(object))
	})
}

func TestHiddenFaultsAreNotRepaired(t *testing.T) {
	content, junk := overwrite(fileB, toCRLF), put(".DS_Store", "x")
	for name, c := range map[string]struct {
		choose func(*bench)
		left   edit
	}{
		"ignore":    {func(b *bench) { b.options.Ignore = []string{"E092"} }, content},
		"select":    {func(b *bench) { b.options.Select = []string{"E092"} }, all(junk, remove(declaration))},
		"no fixity": {func(b *bench) { b.options.NoFixity = true }, content},
		"another id": {
			func(b *bench) { b.options.IDs = []string{"urn:example:2"} }, all(content, junk, remove(declaration)),
		},
		"exclude": {func(b *bench) {
			b.options.Config = b.path("config.yaml")
			tree{"config.yaml": "exclude: [store/" + inObject[:3] + "]\n"}.Write(b, b.dir)
		}, all(content, junk, remove(declaration))},
		"baseline": {func(b *bench) {
			var text bytes.Buffer
			w, _ := report.NewWriter("json", &text, report.Options{})
			for _, f := range b.check().findings {
				if f.Code == "E001" {
					b.must(w.Write(f))
				}
			}
			b.must(w.Finish(report.Summary{}))
			b.options.Baseline = b.path("baseline.json")
			tree{"baseline.json": text.String()}.Write(b, b.dir)
		}, junk},
	} {
		t.Run(name, func(t *testing.T) {
			b, _, want := repairCase{damage: all(content, junk, remove(declaration)), want: c.left}.setUp(t)
			c.choose(b)
			b.apply()
			b.expect("store", want)
		})
	}
}

func TestMoreFilesThanAReportLists(t *testing.T) {
	many := ocfltest.Change{}
	for i := range 1100 {
		many[strconv.Itoa(i)] = strconv.Itoa(i)
	}
	b, _, _ := repairCase{sound: ocfltest.NewObject(id, many).Tree(), damage: move("v1/content", "v1/Content")}.setUp(t)
	if got := len(b.plan().Repairs); got != len(many)+1 {
		t.Errorf("planned %d repairs", got)
	}
}

func TestHintsOfACheckAgreeWithThePlan(t *testing.T) {
	for name, c := range map[string]struct {
		damage     edit
		repairable bool
	}{
		"line endings":          {overwrite(fileB, toCRLF), true},
		"renamed":               {move(fileA, fileA+".moved"), true},
		"root inventory":        {put(inventory, ""), true},
		"no root inventory":     {remove(inventory), true},
		"root sidecar":          {put(sidecar, zeros), true},
		"the head's sidecar":    {remove("v3/" + sidecar), true},
		"no declaration":        {remove(declaration), true},
		"declaration":           {put(declaration, ""), true},
		"junk":                  {put("v1/content/.DS_Store", ""), true},
		"altered":               {put(fileA, "x"), false},
		"renamed and altered":   {all(remove(fileA), put("v1/content/A.txt", "x")), false},
		"both sidecars":         {remove(sidecar, "v3/"+sidecar), false},
		"an earlier sidecar":    {remove("v1/" + sidecar), false},
		"a version may be lost": {remove(inventory, "v3"), false},
		"another stray":         {put("notes.txt", ""), false},
	} {
		b, _, _ := repairCase{damage: c.damage}.setUp(t)
		hinted, planned := strings.Contains(b.check().words(), `"ocfl-lint fix" can`), len(b.plan().Repairs) > 0
		if hinted != c.repairable || planned != c.repairable {
			t.Errorf("%s: hinted %v, planned %v", name, hinted, planned)
		}
	}
}

func TestARepairTurnsTheNextNightGreen(t *testing.T) {
	b, _, _ := repairCase{damage: overwrite(fileB, toCRLF)}.setUp(t)
	b.options.Ledger = b.path("ledger.db")
	if red := b.check(); red.Ledger.Failed != 1 {
		t.Fatalf("got %+v", red.Ledger)
	}
	if planned := b.plan(); planned.Ledger.Failed != 1 {
		t.Errorf("after a plan: %+v", planned.Ledger)
	}
	if fixed := b.apply(); fixed.Failed || fixed.Ledger.Verified != 2 {
		t.Errorf("after the repair: %+v", fixed.Ledger)
	}
	b.options.Budget = "1B"
	if green := b.check(); green.Failed {
		t.Errorf("the next night has %s", green.codes())
	}
}

func TestANamedObjectIsFoundWithoutItsRootInventory(t *testing.T) {
	flat := func(files tree) tree {
		return tree{"0=ocfl_1.1": "ocfl_1.1\n"}.With(func(t tree) { t.Add("a", files) })
	}
	for name, damage := range map[string]edit{
		"lost":                       remove(inventory),
		"with another id":            put(inventory, strings.Replace(object[inventory], id, "urn:x", 1)),
		"only a declaration is left": becomes(tree{declaration: object[declaration]}),
	} {
		for layout, wrap := range map[string]func(tree) tree{"hashed": inRoot, "none": flat} {
			t.Run(name+", layout "+layout, func(t *testing.T) {
				b := newBench(t, wrap(object.With(damage)), wrap(object))
				b.options.IDs = []string{id}
				if !b.check().Failed {
					t.Error("the check passed")
				}
				b.apply()
				b.expect("store", wrap(object))
			})
		}
	}
}

func TestGitChoosesTheObjects(t *testing.T) {
	repo := gittest.New(t)
	b := newBench(t, nil)
	repo.Commit(tree{}.With(func(t tree) { t.Add("store", inRoot(object)) }))
	repo.Stage(tree{"store/" + inObject + fileB: toCRLF(object[fileB])})
	t.Chdir(repo.Dir)

	b.options = lint.Options{Paths: []string{"store"}, Staged: true}
	b.output()
	b.expect("upload", tree{inObject + fileB: object[fileB]})
	if _, err := b.try(t.Context(), b.applying()); err == nil {
		t.Error("--staged was accepted with --apply")
	}

	b.options = lint.Options{ChangedSince: "HEAD"}
	if got := b.apply(); got.Failed || differences(ocfltest.Read(t, "store"), inRoot(object)) != nil {
		t.Errorf("got %+v", got)
	}
}

func TestLayersAreReadAsOneStoreAndNeverWritten(t *testing.T) {
	const first, second = "1700000000000", "1700000000001"
	layers := tree{second + "/" + inObject + fileB: toCRLF(object[fileB])}
	layers.Add(first, inRoot(object))
	b := newBench(t, layers)
	plain, address := b.path("store"), "layers:"+b.path("store")
	for _, path := range []string{address, plain} {
		b.options.Paths = []string{path}
		_, _ = b.try(t.Context(), b.applying()) // it is refused, or finds only RUN012
		b.expect("store", layers)
	}
	b.options.Paths = []string{address}
	if _, err := b.try(t.Context(), lint.FixOptions{Output: b.path("store/1700000000002")}); err == nil {
		t.Error("an output among the layers was accepted")
	}
	b.output()
	b.expect("upload", tree{inObject + fileB: object[fileB]})
}
