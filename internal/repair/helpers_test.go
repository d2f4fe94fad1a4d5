package repair_test

import (
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer/writertest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

type (
	tree = ocfltest.Tree
	edit = ocfltest.Edit
)

var (
	put, remove, move, replace, all = ocfltest.Put, ocfltest.Remove, ocfltest.Move, ocfltest.Replace, ocfltest.All

	changes = []ocfltest.Change{
		{"a.txt": "alpha\n", "docs/b.txt": "one\ntwo\n", "dos.txt": "\uFEFFone\r\ntwo\r\n", "empty": ""},
		{"a.txt": "beta\n", "c.txt": "gamma\n"},
		{"c.txt": ocfltest.Removed, "d/e/f.txt": "delta"},
	}
	object = ocfltest.NewObject(id, changes...).Tree()
)

const (
	id          = "urn:example:1"
	declaration = "0=ocfl_object_1.1"
	inventory   = "inventory.json"
	sidecar     = "inventory.json.sha512"
	fileA       = "v1/content/a.txt"
	fileB       = "v1/content/docs/b.txt"
)

// inRoot returns a storage root with the files of one object, and a second, sound object.
func inRoot(files tree) tree {
	root := ocfltest.Root(ocfltest.NewObject("urn:example:2", changes[0]))
	root.Add(ocfltest.ObjectPath(id), files)
	return root
}

// overwrite changes a file's text and leaves its sidecar alone.
func overwrite(name string, change func(string) string) edit {
	return func(t tree) { t[name] = change(t[name]) }
}

func toCRLF(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") }

func cutInHalf(text string) string { return text[:len(text)/2] }

// bench is a directory with a store and perhaps replicas of it.
type bench struct {
	testing.TB
	dir     string
	options lint.Options
	edits   bool
}

func newBench(tb testing.TB, store tree, replicas ...tree) *bench {
	tb.Helper()
	b := &bench{TB: tb, dir: tb.TempDir()}
	b.options = lint.Options{Paths: []string{store.Write(tb, b.path("store"))}, Jobs: 1}
	for i, replica := range replicas {
		b.options.Replicas = append(b.options.Replicas, replica.Write(tb, b.path("copy"+strings.Repeat("2", i))))
	}
	return b
}

func (b *bench) path(name string) string { return filepath.Join(b.dir, name) }

// read returns the files and the empty directories beneath a directory, which need not exist.
func (b *bench) read(name string) tree {
	found, top := tree{}, b.path(name)
	if _, err := os.Stat(top); err != nil {
		return found
	}
	maps.Copy(found, ocfltest.Read(b, top))
	b.must(fs.WalkDir(os.DirFS(top), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && path != "." {
			if entries, _ := os.ReadDir(filepath.Join(top, path)); len(entries) == 0 {
				found[path+"/"] = ""
			}
		}
		return err
	}))
	return found
}

func (b *bench) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// outcome is the report of one run.
type outcome struct {
	report.Summary
	findings []rules.Finding
}

// codes returns the codes of the errors and warnings, sorted and each once.
func (o outcome) codes() string {
	var codes []string
	for _, f := range o.findings {
		if f.Severity != rules.Note {
			codes = append(codes, f.Code)
		}
	}
	slices.Sort(codes)
	return strings.Join(slices.Compact(codes), " ")
}

// words returns all hints and remarks.
func (o outcome) words() string {
	words := slices.Clone(o.Remarks)
	for _, f := range o.findings {
		words = append(words, f.Hint)
	}
	return strings.Join(words, "\n")
}

func (o *outcome) collect(f rules.Finding) error {
	o.findings = append(o.findings, f)
	return nil
}

func (b *bench) try(ctx context.Context, fix lint.FixOptions) (o outcome, err error) {
	fix.Edits = b.edits
	o.Summary, err = lint.Fix(ctx, b.options, fix, o.collect)
	return o, err
}

func (b *bench) fix(disk *writertest.Disk, fix lint.FixOptions) outcome {
	b.Helper()
	o, err := b.try(disk.In(b.Context()), fix)
	b.must(err)
	return o
}

func (b *bench) applying() lint.FixOptions {
	return lint.FixOptions{Apply: true, Backup: b.path("backup")}
}

func (b *bench) plan() outcome  { return b.fix(&writertest.Disk{}, lint.FixOptions{}) }
func (b *bench) apply() outcome { return b.fix(&writertest.Disk{}, b.applying()) }

func (b *bench) check() (o outcome) {
	b.Helper()
	var err error
	o.Summary, err = lint.Run(b.Context(), b.options, o.collect)
	b.must(err)
	return o
}

// differences lists the paths at which two trees differ.
func differences(got, want tree) (paths []string) {
	for _, path := range got.With(func(t tree) { maps.Copy(t, want) }).Paths() {
		a, inGot := got[path]
		if b, inWant := want[path]; a != b || inGot != inWant {
			paths = append(paths, path)
		}
	}
	return paths
}

func (b *bench) expect(name string, want tree) {
	b.Helper()
	if paths := differences(b.read(name), want); paths != nil {
		b.Errorf("%q is not as expected at %q", name, paths)
	}
}

// lost returns the files of the earlier store whose bytes are now neither in the store nor in the backup.
func (b *bench) lost(earlier tree) (paths []string) {
	now := b.read("store")
	kept := slices.Concat(slices.Collect(maps.Values(now)), slices.Collect(maps.Values(b.read("backup"))))
	for path, text := range earlier {
		if text != "" && !slices.Contains(kept, text) {
			paths = append(paths, path)
		}
	}
	return paths
}

// repairCase is damage to one copy, and what fix must make of it.
type repairCase struct {
	name string
	// sound is the object by default. damage makes the store from it.
	sound  tree
	damage edit
	// replicas make the other copies from the sound tree.
	replicas     []edit
	named, edits bool
	// want makes the result from the sound tree. With unchanged, the result is the damaged store.
	want      edit
	unchanged bool
	// codes are the findings that remain, and says is part of a hint or a remark.
	codes, says string
}

var replica = []edit{nil}

// setUp returns a bench with the damaged store, and what fix must leave.
func (c repairCase) setUp(t *testing.T) (b *bench, damaged, want tree) {
	t.Helper()
	wrap := func(t tree) tree { return t }
	if c.sound == nil {
		c.sound = object
	}
	if _, isObject := c.sound[inventory]; isObject {
		wrap = inRoot
	}
	var replicas []tree
	for _, change := range c.replicas {
		replicas = append(replicas, wrap(c.sound.With(change)))
	}
	damaged, want = wrap(c.sound.With(c.damage)), wrap(c.sound.With(c.want))
	if c.unchanged {
		want = damaged
	}
	b = newBench(t, damaged, replicas...)
	if b.edits = c.edits; c.named {
		b.options.IDs = []string{id}
	}
	return b, damaged, want
}

// runCases also holds each case to what is true of every repair.
func runCases(t *testing.T, cases []repairCase) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			b, damaged, want := c.setUp(t)
			before := b.read("")
			planned := b.plan()
			b.expect("", before)

			applied := b.apply()
			b.expect("store", want)
			// Where nothing is repaired, the case names only the findings that show its damage.
			isAbsent := func(code string) bool { return !strings.Contains(applied.codes(), code) }
			asExpected := applied.codes() == c.codes ||
				c.unchanged && c.codes != "" && !slices.ContainsFunc(strings.Fields(c.codes), isAbsent)
			if !asExpected || !strings.Contains(applied.words(), c.says) {
				t.Errorf("left %q, want %q with the words %q in:\n%s",
					applied.codes(), c.codes, c.says, applied.words())
			}
			if again := b.check(); again.codes() != applied.codes() {
				t.Errorf("fix reported %q, and a check afterwards %q", applied.codes(), again.codes())
			}
			sameStep := func(p, a report.Repair) bool {
				return p.Action == a.Action && p.Path == a.Path && p.Source == a.Source && a.Status == report.RepairDone
			}
			if !slices.EqualFunc(planned.Repairs, applied.Repairs, sameStep) {
				t.Errorf("planned %+v\nbut did %+v", planned.Repairs, applied.Repairs)
			}
			if lost := b.lost(damaged); lost != nil {
				t.Errorf("lost the bytes of %q", lost)
			}
			b.expect("copy", before.Sub("copy"))
			if again := b.apply(); len(again.Repairs) > 0 {
				t.Errorf("a second run did %+v", again.Repairs)
			}
		})
	}
}
