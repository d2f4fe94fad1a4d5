package s3

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

// strict adds to Sub the question that a bucket leaves out to save a request.
type strict struct{ store.Dir }

func (s strict) Sub(path string) (store.Dir, error) {
	if info, err := s.Stat(path); err != nil {
		return nil, err
	} else if info.Kind != store.Directory {
		return nil, fs.ErrNotExist
	}
	sub, err := s.Dir.Sub(path)
	return strict{sub}, err
}

func (s strict) OpenAt(path string) (store.FileAt, error) {
	return s.Dir.(store.RandomAccess).OpenAt(path)
}

func TestContract(t *testing.T) {
	storetest.Run(t, func(t *testing.T, tree ocfltest.Tree) store.Dir {
		t.Helper()
		s3test.Start(t, tree)
		tuning := defaultTuning
		tuning.part = 300_000
		return strict{connect(t, "", tuning)}
	})
}

func TestEveryKeyIsFoundOnOddServers(t *testing.T) {
	server := s3test.Start(t, nil)
	// "-" and "." sort before "/", and "0" after it.
	name := rapid.SampledFrom([]string{"a", "a-", "a.b", "a0", "b +%41&é"})
	orders := []func([]string){
		slices.Sort[[]string],
		func(keys []string) {
			slices.SortFunc(keys, func(a, b string) int {
				return slices.Compare(strings.Split(a, "/"),
					strings.Split(b, "/"))
			})
		},
		func(keys []string) {
			rand.New(rand.NewPCG(1, 2)).Shuffle(len(keys), func(i, j int) { keys[i], keys[j] = keys[j], keys[i] })
		},
	}
	tuning := small
	tuning.batch = 12
	rapid.Check(t, func(r *rapid.T) {
		var want []string
		for i, names := range rapid.SliceOfN(rapid.SliceOfN(name, 0, 3), 20, 60).Draw(r, "directories") {
			want = append(want, strings.Join(append(names, fmt.Sprint("a", i, "z")), "/"))
		}
		slices.Sort(want)
		odd := oddServer{slices.Clone(want), rapid.IntRange(5, 14).Draw(r, "page"), rapid.Bool().
			Draw(r, "encodes"), rapid.Bool().Draw(r, "ignores")}
		orders[rapid.IntRange(0, 2).Draw(r, "order")](odd.keys)
		server.Inject(odd.serve)
		bucket := connect(t, "", tuning)
		defer bucket.Close()
		if got, err := walk(bucket, rapid.IntRange(1, 4).Draw(r, "jobs")); err != nil || !slices.Equal(got, want) {
			r.Fatalf("got %q, %v\nwant %q", got, err, want)
		}
	})
}

func TestSmallObjectsShareListings(t *testing.T) {
	for name, place := range map[string]func(string) string{
		"hashed": ocfltest.ObjectPath,
		"flat":   func(id string) string { return id },
	} {
		t.Run(name, func(t *testing.T) {
			tree := objects(1000, place)
			s3test.Start(t, tree)
			bucket := connect(t, "", defaultTuning)
			if got, err := walk(bucket, 1); err != nil || !slices.Equal(got, tree.Paths()) {
				t.Fatalf("found %d of %d files: %v", len(got), len(tree), err)
			}
			if got, most := bucket.Requests(), int64(len(tree)/1000+5); got > most {
				t.Errorf("%d requests for %d keys, want at most %d", got, len(tree), most)
			}
		})
	}
}

func TestLargeObjectIsListedWholeOnlyWhenEntered(t *testing.T) {
	files := ocfltest.Change{}
	for i := range 200 {
		files[fmt.Sprint(i, "/file")] = fmt.Sprint(i)
	}
	tree := ocfltest.Tree{}
	tree.Add("object", ocfltest.NewObject("urn:large", files).Tree())
	server := s3test.Start(t, tree)
	bucket := connect(t, "", small)
	server.Inject(s3test.ShortPages(small.batch))
	server.Drain()

	object := listed(t, bucket, "object")
	if got := len(server.Drain()); got != 2 {
		t.Errorf("%d requests for the top of the object, want a batch and its own entries", got)
	}
	for name := range files {
		listed(t, object, "v1/content/"+parentOf(name))
		if _, err := object.Stat("v1/content/" + name); err != nil {
			t.Fatal(err)
		}
	}
	if got, want := len(server.Drain()), len(tree)/small.batch+1; got != want {
		t.Errorf("%d requests for the inside of the object, want %d", got, want)
	}
}

func TestFailedListingIsNeverAbsence(t *testing.T) {
	replace := func(from, to string) s3test.Fault {
		return s3test.Rewrite(func(body string) string { return strings.ReplaceAll(body, from, to) })
	}
	answer := func(body string) s3test.Fault { return s3test.Rewrite(func(string) string { return body }) }
	server := s3test.Start(t, objects(3, func(id string) string { return "store/" + id }))
	for name, fault := range map[string]s3test.Fault{
		"denied":      s3test.Refuse(http.StatusForbidden, "AccessDenied"),
		"not found":   s3test.Refuse(http.StatusNotFound, "NoSuchKey"),
		"throttled":   s3test.Refuse(http.StatusServiceUnavailable, "SlowDown"),
		"cut":         s3test.Cut(),
		"cut cleanly": s3test.Rewrite(func(body string) string { return body[:strings.LastIndex(body, "<Contents>")] }),
		"empty":       answer(""),
		"web page":    answer("<html><body>Please log in</body></html>"),
		"no token":    replace("NextContinuationToken", "Other"),
		"same token":  answer("<R><IsTruncated>true</IsTruncated><NextContinuationToken>1</NextContinuationToken></R>"),
		"stray key":   replace("<Key>store/", "<Key>other/"),
	} {
		t.Run(name, func(t *testing.T) {
			server.Inject(s3test.ShortPages(2).Then(fault.When(s3test.IsLaterPage)))
			root, _ := connect(t, "store", small).Sub("store")
			if entries, err := root.List(); err == nil || errors.Is(err, fs.ErrNotExist) {
				t.Errorf("List gives %v, %v", entries, err)
			}
			server.Inject(nil)
			if entries, err := root.List(); err != nil || len(entries) != 3 {
				t.Errorf("once the server is well, List gives %v, %v", entries, err)
			}
		})
	}
}

func TestKeysThatAreNoFiles(t *testing.T) {
	tree := ocfltest.Tree{
		"d/": "", "d/marked/": "", "d/marked/file": "x", "d/hollow/": "",
		"d/old": "", "d/old/file": "x", "d/both": "data", "d/both/file": "x",
		"d//twice": "x", "d/../up": "x", "d/full/": "data",
	}
	s3test.Start(t, tree)
	d := listed(t, connect(t, "d", small), "d")
	want := []string{`""`, `".."`, `"both"`, "both/file", `full/""`, "marked/file", "old/file"}
	if got, err := walk(d, 1); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	for path, want := range map[string]store.Kind{"hollow": store.Directory, "old": store.Directory,
		`"both"`: store.Special} {
		if info, err := d.Stat(path); err != nil || info.Kind != want {
			t.Errorf("Stat(%s) gives %+v, %v", path, info, err)
		}
	}
}

func TestStatInAWideDirectory(t *testing.T) {
	tree := ocfltest.Tree{"wide/n/file": "x", "wide/z": "four"}
	for i := range 20 {
		tree[fmt.Sprint("wide/n-", i)], tree[fmt.Sprint("wide/z-", i)] = "x", "x"
	}
	server := s3test.Start(t, tree)
	server.Inject(s3test.ShortPages(5))
	bucket := connect(t, "", small)
	if info, err := bucket.Stat("wide/n"); err != nil || info.Kind != store.Directory {
		t.Errorf("the directory gives %+v, %v", info, err)
	}
	if info, err := bucket.Stat("wide/z"); err != nil || info.Size != 4 {
		t.Errorf("the file gives %+v, %v", info, err)
	}
	if _, err := bucket.Stat("wide/n-"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("what is not there gives %v", err)
	}
}

func TestRefreshSeesChanges(t *testing.T) {
	server := s3test.Start(t, ocfltest.Tree{"o/v1/a": "one", "o/gone": "x"})
	bucket := connect(t, "", small)
	if _, err := bucket.List(); err != nil { // from now on it holds a listing of all
		t.Fatal(err)
	}
	object := listed(t, bucket, "o")
	before, _ := object.Stat("v1/a")
	server.Put(ocfltest.Tree{"o/v1/a": "two", "o/v2/b": "x"})
	server.Delete("o/gone")
	if _, err := object.Open("gone"); err == nil || errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a listed key that cannot be had gives %v, want a failure to read", err)
	}

	object.Refresh()
	for _, handle := range []func() store.Dir{func() store.Dir { return object },
		func() store.Dir { return listed(t, bucket, "o") }} {
		if got, err := walk(handle(), 1); err != nil || !slices.Equal(got, []string{"v1/a", "v2/b"}) {
			t.Errorf("got %q, %v", got, err)
		}
	}
	if after, err := object.Stat("v1/a"); err != nil || after.Stamp == before.Stamp {
		t.Errorf("the stamp went from %d to %d, %v", before.Stamp, after.Stamp, err)
	}
}

func TestWhatIsRememberedIsBounded(t *testing.T) {
	var s shared
	for i := range 3 * maxListings {
		s.cache.add(&listing{count: i})
		s.batches.add(fmt.Sprint(i, "/"))
		if s.cache.keys > maxKeys || len(s.cache.listings) > maxListings || len(s.batches.dirs) > maxLargeDirs {
			t.Fatalf("%d keys, %d listings, %d directories", s.cache.keys, len(s.cache.listings), len(s.batches.dirs))
		}
	}
}
