package s3

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

// These tests have the server behave as one real service or another does.

func readsAll(t *testing.T, dir store.Dir, tree ocfltest.Tree) {
	t.Helper()
	for path, want := range tree {
		if got, err := storetest.ReadFile(dir, path); err != nil || got != want {
			t.Errorf("%s gives %d bytes, %v", path, len(got), err)
		}
	}
}

func TestSlowServerIsWaitedForLongerEachTime(t *testing.T) {
	tree := ocfltest.Tree{"d/a": "x"}
	s3test.Start(t, tree).Inject(s3test.Delay(60 * time.Millisecond))
	impatient := small
	impatient.stall, impatient.attempts = 50*time.Millisecond, 9
	readsAll(t, connect(t, "d", impatient), tree)
}

func TestRefusalsWithStatus400ThatPass(t *testing.T) {
	server := s3test.Start(t, files)
	for _, code := range []string{"ThrottlingException", "RequestLimitExceeded", "RequestTimeoutException",
		"ExpiredToken"} {
		server.Inject(s3test.Refuse(http.StatusBadRequest, code).Times(1))
		readsAll(t, connect(t, "d", small), files)
	}
}

func TestExpiredCredentialsAreRenewedOnce(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the credential process needs a shell")
	}
	server := s3test.Start(t, files)
	const credentials = `{"Version": 1, "AccessKeyId": "old", "SecretAccessKey": "x"}`
	file := filepath.Join(ocfltest.Tree{"key": credentials}.TempDir(t), "key")
	home := ocfltest.Tree{"config": "[default]\ncredential_process = cat " + file + "\n"}.TempDir(t)
	t.Setenv("AWS_ACCESS_KEY_ID", "")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "")
	t.Setenv("AWS_CONFIG_FILE", filepath.Join(home, "config"))
	bucket := connect(t, "d", small)
	server.Inject(s3test.Refuse(http.StatusBadRequest, "ExpiredToken").When(func(r s3test.Request) bool {
		return strings.Contains(r.Header.Get("Authorization"), "=old/")
	}))
	server.Drain()
	if _, err := bucket.Open("d/small.bin"); !errors.Is(err, errExpired) || len(server.Drain()) != 2 {
		t.Errorf("credentials that stay expired give %v", err)
	}
	if err := os.WriteFile(file, []byte(strings.Replace(credentials, "old", "new", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	readsAll(t, bucket, files)
}

func TestEmptyFirstPageIsNoEmptyPrefix(t *testing.T) {
	s3test.Start(t, files).Inject(func(w http.ResponseWriter, r s3test.Request, server http.Handler) {
		query := r.URL.Query()
		switch {
		case query.Get("prefix") != "d/":
			s3test.Refuse(http.StatusForbidden, "AccessDenied")(w, r, server)
		case !s3test.IsLaterPage(r):
			fmt.Fprint(w, "<R><IsTruncated>true</IsTruncated><NextContinuationToken>1</NextContinuationToken></R>")
		default:
			query.Del("continuation-token")
			r.URL.RawQuery = query.Encode()
			server.ServeHTTP(w, r.Request)
		}
	})
	if info, err := connect(t, "d", small).Stat("d"); err != nil || info.Kind != store.Directory {
		t.Errorf("got %+v, %v", info, err)
	}
}

func TestServerThatUnpacksStoredGzip(t *testing.T) {
	unpack := s3test.Without("Range").Then(s3test.Rewrite(func(body string) string { return "unpacked " + body }))
	s3test.Start(t, files).Inject(unpack.When(func(r s3test.Request) bool {
		return r.Key != "" && r.Header.Get("Accept-Encoding") != "gzip"
	}))
	readsAll(t, connect(t, "d", small), files)
	readsAll(t, listed(t, connect(t, "d", small), "d"), files.Sub("d"))
}

func TestProxyThatPacksIsNotBelieved(t *testing.T) {
	s3test.Start(t, files).Inject(func(w http.ResponseWriter, r s3test.Request, server http.Handler) {
		if r.Header.Get("Accept-Encoding") == "gzip" {
			fmt.Fprint(w, "packed")
			return
		}
		s3test.Without("Range").Then(s3test.Rewrite(strings.Clone))(w, r, server)
	})
	readsAll(t, listed(t, connect(t, "d", small), "d"), files.Sub("d"))
}

func TestDirectoryBucket(t *testing.T) {
	tree := objects(12, func(id string) string { return "store/" + id })
	server := s3test.Start(t, tree)
	server.Inject(s3test.ShortPages(5).Then(s3test.Refuse(http.StatusBadRequest, "InvalidRequest").When(
		func(r s3test.Request) bool {
			query := r.URL.Query()
			return query.Has("start-after") || query.Get("prefix") != "" && !strings.HasSuffix(query.Get("prefix"), "/")
		})))
	bucket := connect(t, "store/mistyped", small)
	for path, want := range map[string]store.Kind{"store/urn:3": store.Directory,
		"store/urn:3/inventory.json": store.Regular} {
		if info, err := bucket.client.find(path); err != nil || info.Kind != want ||
			info.Size != int64(len(tree[path])) {
			t.Errorf("%s gives %+v, %v", path, info, err)
		}
	}
	if _, err := bucket.Stat("store/0=ocfl_1.0"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("what is not there gives %v", err)
	}
	if got, err := walk(bucket, 2); err != nil || !slices.Equal(got, tree.Paths()) {
		t.Errorf("found %d of %d files: %v", len(got), len(tree), err)
	}
}

func TestRequesterPays(t *testing.T) {
	s3test.Start(t, files).Inject(s3test.Refuse(http.StatusForbidden, "AccessDenied").When(func(r s3test.Request) bool {
		return r.Header.Get("X-Amz-Request-Payer") != "requester"
	}))
	bucket, err := open(t.Context(), s3test.Bucket, "d", Options{PathStyle: true, RequesterPays: true}, small)
	if err != nil {
		t.Fatal(err)
	}
	defer bucket.Close()
	readsAll(t, listed(t, bucket, "d"), files.Sub("d"))
}

func TestPrefixWithoutKeysIsNoDirectory(t *testing.T) {
	content := ocfltest.Change{}
	for i := range 2 * small.batch {
		content[fmt.Sprint(i)] = fmt.Sprint(i)
	}
	tree := ocfltest.Tree{"store/marked/": ""}
	tree.Add("store/object", ocfltest.NewObject("urn:large", content).Tree())
	s3test.Start(t, tree).Inject(s3test.ShortPages(small.batch).
		Then(s3test.Uploading("store/new/", "store/object/v2/")))
	root := listed(t, connect(t, "store", small), "store")
	for name, want := range map[string]error{"new": fs.ErrNotExist, "marked": nil} {
		listed(t, root, name)
		if _, err := root.Stat(name); !errors.Is(err, want) {
			t.Errorf("%s gives %v, want %v", name, err, want)
		}
	}
	entries, err := listed(t, root, "object").List()
	if err != nil || entries[len(entries)-1].Name != "v1" {
		t.Errorf("the object has %v, %v", entries, err)
	}
}

func TestArchiveIsReadByRanges(t *testing.T) {
	tree := ocfltest.Tree{"large": numbers(4 << 20)}
	for i := range 300 {
		tree[fmt.Sprint("small/", i)] = numbers(i)
	}
	for _, name := range []string{"stored.zip", "plain.tar"} {
		server := s3test.Start(t, ocfltest.Tree{name: string(archivetest.Kinds[name](t, tree))})
		opened, err := archive.Open(t.Context(), connect(t, name, defaultTuning), name, name)
		if err != nil {
			t.Fatal(err)
		}
		readsAll(t, opened, ocfltest.Tree{"small/7": tree["small/7"]})
		requests, asked := server.Drain(), 0
		for _, r := range requests {
			var first, last int
			if _, err := fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-%d", &first, &last); err != nil && r.Key != "" {
				t.Errorf("all of %s is asked for", name)
			}
			asked += last - first
		}
		if len(requests) > 20 || asked > 1<<20 {
			t.Errorf("%s took %d requests for %d bytes", name, len(requests), asked)
		}
		server.Put(ocfltest.Tree{name: numbers(5 << 20)})
		file, _ := opened.Open("small/8")
		if _, err := io.ReadAll(file); !errors.Is(err, store.ErrChanged) {
			t.Errorf("%s was replaced, and gives %v", name, err)
		}
		file.Close()
	}
}
