package history_test

import (
	"encoding/hex"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/fixity"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
)

var (
	first  = ocfltest.Change{"a.txt": "alpha", "b.txt": "beta", "c.txt": "gamma"}
	forged = ocfltest.Change{"a.txt": "alpha", "b.txt": "forged", "c.txt": "gamma"}
	second = ocfltest.Change{"b.txt": "delta"}
	third  = ocfltest.Change{"e.txt": "epsilon"}
)

func object(versions ...ocfltest.Change) ocfltest.Tree {
	return ocfltest.NewObject("urn:a", versions...).Tree()
}

// bare returns an object whose versions keep no inventories.
func bare(algorithm string, versions ...ocfltest.Change) ocfltest.Tree {
	tree := ocfltest.Object{ID: "urn:a", Algorithm: algorithm, Versions: versions}.Tree()
	for n := range versions {
		name := fmt.Sprintf("v%d/inventory.json", n+1)
		tree.Remove(name, name+"."+algorithm)
	}
	return tree
}

// observe loads an object, and reads its content if known is set.
func observe(t *testing.T, tree ocfltest.Tree, known *history.Record) (*history.Record, *ocfl.Object) {
	t.Helper()
	dir, err := disk.Open(tree.TempDir(t))
	if err != nil {
		t.Fatal(err)
	}
	defer dir.Close()
	source, err := ocfl.OpenSource(dir, "")
	if err != nil {
		t.Fatal(err)
	}
	pool := digest.NewPool(t.Context(), 1)
	defer pool.Close()
	o, reader := load.New(t.Context(), pool, ext.Settings{}).Object(source, nil, "", func(*ocfl.Inventory) {})
	for _, file := range o.Content.Files {
		for algorithm := range known.EarlierAlgorithms(o).All() {
			fixity.Request(file, algorithm)
		}
	}
	(&fixity.Verifier{Pool: pool, NoFixity: known == nil}).Object(reader, o)
	reader.Finish()
	record := history.Of(o)
	record.Rehash(o, known)
	return record, o
}

func record(t *testing.T, tree ocfltest.Tree) *history.Record {
	t.Helper()
	r, _ := observe(t, tree, nil)
	return r
}

func summary(d history.Difference, o *ocfl.Object) string {
	text := d.Describe(o)
	if d.Lost != nil {
		text += fmt.Sprint(" lost ", d.Lost)
	}
	if d.Added != nil {
		text += fmt.Sprint(" added ", d.Added)
	}
	if d.Unproven {
		text += " unproven"
	}
	return strings.TrimSpace(text)
}

func TestCompare(t *testing.T) {
	t.Parallel()
	edited := func(from, to string) ocfltest.Tree {
		tree := object(first, second)
		tree.ReplaceInInventories("", from, to)
		return tree
	}
	with := func(edit ocfltest.Edit) ocfltest.Tree { return object(first, second).With(edit) }
	known := record(t, object(first, second))
	for name, tt := range map[string]struct {
		tree ocfltest.Tree
		want string
	}{
		"unchanged":   {object(first, second), ""},
		"new version": {object(first, second, third), "added [v3]"},
		"rolled back": {object(first), "lost [v2]"},
		"one file":    {object(forged, second), "v1 (the content of b.txt), v2 (its own inventory)"},
		"two files": {
			object(ocfltest.Change{"a.txt": "x", "b.txt": "y", "c.txt": "gamma"}),
			"v1 (the content of its files) lost [v2]",
		},
		"message":           {edited("Version 2", "Other"), "v2 (its message)"},
		"date":              {edited("2024-01-02", "2024-01-03"), "v2 (its date)"},
		"user":              {edited("Ingest service", "Other"), "v1 (its user), v2 (its user)"},
		"logical path":      {edited(`"c.txt"`, `"d.txt"`), "v1 (the names of its files), v2 (the names of its files)"},
		"content path":      {edited("v2/content/b.txt", "v2/content/x"), "v2 (its content paths)"},
		"id":                {edited("urn:a", "urn:b"), "v1 (the object's id), v2 (the object's id)"},
		"inventory":         {with(ocfltest.Replace("v1/inventory.json", "{", "{ ")), "v1 (its own inventory)"},
		"damaged inventory": {with(ocfltest.Put("v1/inventory.json", "{}")), ""},
		"algorithm without a new version": {
			bare("sha256", first, second), "v1 (the digest algorithm), v2 (the digest algorithm)",
		},
	} {
		observed, o := observe(t, tt.tree, known)
		if got := summary(history.Compare(known, observed), o); got != tt.want {
			t.Errorf("%s: got %q, want %q", name, got, tt.want)
		}
	}
}

func TestNewAlgorithm(t *testing.T) {
	t.Parallel()
	known := record(t, bare("sha512", first))
	damaged := bare("sha256", first, second).With(ocfltest.Put("v1/content/a.txt", "rot"))
	// A run that read no content must leave enough to find the forgery later.
	afterNoFixity := history.Remember(known, record(t, bare("sha256", forged, second)))
	for name, tt := range map[string]struct {
		known *history.Record
		tree  ocfltest.Tree
		want  string
	}{
		"honest":       {known, bare("sha256", first, second), "added [v2]"},
		"forged":       {known, bare("sha256", forged, second), "v1 (the content of b.txt) added [v2]"},
		"damaged":      {known, damaged, "added [v2] unproven"},
		"forged later": {afterNoFixity, bare("sha256", forged, second), "v1 (the content of b.txt)"},
	} {
		observed, o := observe(t, tt.tree, tt.known)
		if got := summary(history.Compare(tt.known, observed), o); got != tt.want {
			t.Errorf("%s: got %q, want %q", name, got, tt.want)
		}
	}
	// The version that came with the forgery goes when the forgery is undone, whatever runs came between.
	found, _ := observe(t, bare("sha256", forged, second), afterNoFixity)
	disputed := history.Remember(history.Remember(afterNoFixity, found), record(t, bare("sha256", forged, second)))
	if history.Compare(disputed, known).Contradicts() {
		t.Error("the restored object contradicts what is known")
	}
	observed, o := observe(t, bare("sha256", first, second), known)
	if left := history.Remember(known, observed).EarlierAlgorithms(o); left != 0 {
		t.Errorf("a proven history still needs the algorithms %b", left)
	}
}

func TestVersionsAfterARewriteAreTentative(t *testing.T) {
	t.Parallel()
	known := history.Remember(record(t, object(first)), record(t, object(forged, second)))
	for want, tree := range map[string]ocfltest.Tree{
		"v1 (the content of its files) lost [v2]": object(forged),
		"":           object(first),
		"added [v2]": object(first, third),
	} {
		if got := summary(history.Compare(known, record(t, tree)), nil); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestDamagedInventoryStaysRemembered(t *testing.T) {
	t.Parallel()
	known := record(t, object(first, second))
	damaged := record(t, object(first, second).With(ocfltest.Put("v1/inventory.json", "{}")))
	if history.Encode(history.Remember(known, damaged)) != history.Encode(known) {
		t.Error("the known record has changed")
	}
}

func TestKeyTellsForgeriesApart(t *testing.T) {
	t.Parallel()
	key := func(versions ...ocfltest.Change) string {
		return history.Compare(record(t, object(first)), record(t, object(versions...))).Key()
	}
	if key(forged) == key(third) || key(forged) != key(forged, second) {
		t.Error("the key must change with the forged version, and only with that")
	}
}

func TestEncoding(t *testing.T) {
	t.Parallel()
	known := history.Remember(record(t, object(first)), record(t, bare("sha256", forged, second)))
	data := history.Encode(known)
	if got, err := history.Decode("urn:a", data); err != nil || !reflect.DeepEqual(got, known) {
		t.Errorf("got %+v, %v, want %+v", got, err, known)
	}
	for size := 1; size < len(data); size++ {
		if _, err := history.Decode("urn:a", data[:size]); err == nil {
			t.Errorf("%d of %d bytes passed", size, len(data))
		}
	}
}

// The record is from a ledger that the first release wrote.
func TestFirstEncoding(t *testing.T) {
	t.Parallel()
	data, _ := hex.DecodeString("0673686135313202763125bfc0cc208aaa65062c67115722e44c" +
		"bb5396147942cffdbf7a2d9981847d7cc04d6cbd7f196d186f51ec04755bbfcc")
	known, err := history.Decode("urn:a", string(data))
	if err != nil {
		t.Fatal(err)
	}
	retitled := object(first)
	retitled.ReplaceInInventories("", "Version 1", "Other")
	for want, tree := range map[string]ocfltest.Tree{
		"": object(first), "v1 (the content of its files)": object(forged), "v1 (its metadata or its paths)": retitled,
	} {
		observed, o := observe(t, tree, nil)
		if got := summary(history.Compare(known, observed), o); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestMoves(t *testing.T) {
	t.Parallel()
	original, other := record(t, object(first)), record(t, object(forged))
	var moves history.Moves[string]
	moves.Depart("urn:a", other, "other")
	moves.Depart("urn:a", original, "original")
	moves.Depart("urn:a", original, "its copy")
	moves.Depart("", nil, "no id")
	if origin, _ := moves.Origin("urn:a", record(t, object(third))); origin != "other" {
		t.Errorf("a rewritten object is compared with %q", origin)
	}
	for _, want := range []string{"original", "its copy"} {
		if got, _ := moves.Arrive("urn:a", record(t, object(first, second))); got != want {
			t.Errorf("it came from %q, want %q", got, want)
		}
	}
	if _, found := moves.Arrive("", nil); found {
		t.Error("two objects without ids were paired")
	}
	if gone := slices.Collect(moves.Gone()); !slices.Equal(gone, []string{"other", "no id"}) {
		t.Errorf("gone are %q", gone)
	}
}
