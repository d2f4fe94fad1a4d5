package lint_test

import (
	"fmt"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
)

func bucketID(i int) string { return fmt.Sprint("urn:example:", i) }

func bucketKey(i int, path string) string {
	return "store/" + ocfltest.ObjectPath(bucketID(i)) + "/" + path
}

// bucketStore returns the keys of a root at the prefix "store".
func bucketStore(count int) ocfltest.Tree {
	var objects []ocfltest.Object
	for i := range count {
		objects = append(objects, ocfltest.NewObject(bucketID(i), ocfltest.Change{"a.txt": "alpha\n"}))
	}
	tree := ocfltest.Tree{}
	tree.Add("store", ocfltest.Root(objects...))
	return tree
}

func TestBucketTakesOneGetForEachFileAndFewListings(t *testing.T) {
	tree := bucketStore(600)
	server := s3test.Start(t, tree)
	got := run(t, inBucket("store")).expect(t, "")
	requests, gets := server.Drain(), map[string]int{}
	for _, request := range requests {
		if gets[request.Key]++; request.Key != "" && gets[request.Key] > 1 {
			t.Errorf("%s is fetched again", request.Key)
		}
	}
	if got.Objects != 600 || got.Requests != int64(len(requests)) || gets[""] > got.Objects/4 {
		t.Errorf("%d objects, with %d listings in %d requests, counted as %d", got.Objects, gets[""], len(requests),
			got.Requests)
	}
}

func TestFaultsOfABucketAreNeverDamage(t *testing.T) {
	denied := s3test.Refuse(http.StatusForbidden, "AccessDenied")
	content, inventory := bucketKey(1, "v1/content/a.txt"), bucketKey(1, "inventory.json")
	server := s3test.Start(t, bucketStore(3))
	for name, test := range map[string]struct {
		fault s3test.Fault
		codes string
	}{
		"throttled":        {s3test.Refuse(http.StatusServiceUnavailable, "SlowDown").Times(1).On("a.txt"), ""},
		"cut":              {s3test.Cut().Times(1).On(".json"), ""},
		"content denied":   {denied.On(content), "RUN001"},
		"inventory denied": {denied.On(inventory), "RUN001"},
		"listed but gone":  {s3test.Refuse(http.StatusNotFound, "NoSuchKey").On(content), "RUN001"},
		"cold":             {s3test.Refuse(http.StatusForbidden, "InvalidObjectState").On(content), "RUN003"},
		"cold inventory":   {s3test.Refuse(http.StatusForbidden, "InvalidObjectState").On(inventory), "RUN003"},
		"page denied":      {s3test.ShortPages(5).Then(denied.When(s3test.IsLaterPage)), "RUN001"},
	} {
		t.Run(name, func(t *testing.T) {
			server.Inject(test.fault)
			if got := run(t, inBucket("store")).
				expect(t, test.codes); got.InvalidObjects > 0 || got.Complete != (test.codes == "") {
				t.Errorf("got %+v", got.Summary)
			}
		})
	}
}

func TestObjectThatGainsAVersionInABucket(t *testing.T) {
	later := ocfltest.Tree{}
	later.Add(strings.TrimSuffix(bucketKey(1, ""), "/"),
		ocfltest.NewObject(bucketID(1), ocfltest.Change{"a.txt": "alpha\n"}, ocfltest.Change{"b.txt": "beta\n"}).Tree())
	for name, fault := range map[string]s3test.Fault{
		"after it is listed":          s3test.Delay(0),
		"while its inventory is read": s3test.Cut().Times(1).On(bucketKey(1, "inventory.json")),
	} {
		t.Run(name, func(t *testing.T) {
			server := s3test.Start(t, bucketStore(3))
			update := sync.OnceFunc(func() { server.Put(later) })
			server.Inject(func(w http.ResponseWriter, r s3test.Request, inner http.Handler) {
				fault(w, r, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
					inner.ServeHTTP(w, r.Request)
					if r.Key == bucketKey(1, "inventory.json") {
						update()
					}
				}))
			})
			run(t, inBucket("store")).expect(t, "")
		})
	}
}

func TestLeastPolicyIsEnough(t *testing.T) {
	tree := bucketStore(3)
	tree[bucketKey(1, "v1/content/a.txt")] = "alphA\n"
	s3test.Start(t, tree).Inject(s3test.Refuse(http.StatusForbidden, "AccessDenied").When(func(r s3test.Request) bool {
		return !strings.HasPrefix(r.Key+r.URL.Query().Get("prefix"), "store/")
	}))
	for _, prefix := range []string{"store", bucketKey(1, ""), bucketKey(1, "inventory.json")} {
		run(t, inBucket(prefix)).expect(t, "E092")
	}
	run(t, inBucket("store/nothing")).expect(t, "E003 E063")
}

func TestOneObjectOfABucketIsCheap(t *testing.T) {
	s3test.Start(t, bucketStore(600))
	options := inBucket("store")
	options.IDs = []string{bucketID(7)}
	if got := run(t, options).expect(t, ""); got.Objects != 1 || got.Requests > 25 {
		t.Errorf("%d objects in %d requests", got.Objects, got.Requests)
	}
	options.IDs = []string{"urn:example:absent"}
	if _, err := tryRun(t, options); err == nil {
		t.Error("an id that is not there passes")
	}
}

func TestShardsOfABucket(t *testing.T) {
	s3test.Start(t, bucketStore(20))
	total := 0
	for i := range 3 {
		options := inBucket("store")
		options.Shard = fmt.Sprint(i, "/3")
		total += run(t, options).expect(t, "").Objects
	}
	if total != 20 {
		t.Errorf("the shards checked %d objects of 20", total)
	}
}

func TestLedgerOfABucket(t *testing.T) {
	tree := bucketStore(8)
	server := s3test.Start(t, tree)
	options := inBucket("store")
	options.Ledger, options.Budget = filepath.Join(t.TempDir(), "ledger.db"), "50%"
	for night, waiting := range []int{4, 0} {
		got := run(t, options).expect(t, []string{"RUN009", ""}[night])
		if got.Objects != 4 || got.Ledger.NeverVerified != waiting {
			t.Errorf("%d objects checked, with the ledger at %+v", got.Objects, got.Ledger)
		}
	}
	for key := range tree {
		if strings.HasPrefix(key, bucketKey(2, "")) {
			server.Delete(key)
		}
	}
	if got := run(t, options); len(got.findings) != 1 || got.findings[0].Object != bucketID(2) {
		t.Errorf("a deleted object gives:\n%s", got)
	}
}

func TestAnObjectDoesNotPassWithoutItsUnlistedRoot(t *testing.T) {
	s3test.Start(t, bucketStore(1)).Inject(s3test.Refuse(http.StatusForbidden, "AccessDenied").
		When(func(r s3test.Request) bool {
			return r.URL.Query().Get("prefix") == "store/"
		}))
	run(t, inBucket(strings.TrimSuffix(bucketKey(0, ""), "/"))).expect(t, "RUN001")
}

func TestIgnoringColdStorageIsForContentOnly(t *testing.T) {
	server, options := s3test.Start(t, bucketStore(1)), inBucket("store")
	options.Ignore = []string{"RUN003"}
	for suffix, codes := range map[string]string{"a.txt": "", "inventory.json": "RUN005"} {
		server.Inject(s3test.Refuse(http.StatusForbidden, "InvalidObjectState").On(suffix))
		run(t, options).expect(t, codes)
	}
}
