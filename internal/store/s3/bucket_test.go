package s3

import (
	"context"
	"errors"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func TestOpenNamesTheCause(t *testing.T) {
	server := s3test.Start(t, nil)
	dead := httptest.NewServer(nil)
	dead.Close()
	untrusted := httptest.NewTLSServer(nil)
	defer untrusted.Close()
	for _, test := range []struct {
		want, bucket, prefix, endpoint string
		fault                          s3test.Fault
	}{
		{want: `bucket "other": no such bucket`, bucket: "other"},
		{want: `the prefix "a/../b" has`, prefix: "a/../b"},
		{
			want:  "access denied (if the requester must pay, use --s3-requester-pays)",
			fault: s3test.Refuse(http.StatusForbidden, "AccessDenied"),
		},
		{want: "the secret key does not match", fault: s3test.Refuse(http.StatusForbidden, "SignatureDoesNotMatch")},
		{want: "AWS_REGION", fault: s3test.Refuse(http.StatusBadRequest, "AuthorizationHeaderMalformed")},
		{want: "status 400", fault: s3test.Refuse(http.StatusBadRequest, s3test.Secret)},
		{want: "not an S3 listing", fault: s3test.Rewrite(func(string) string { return "<html></html>" })},
		{want: dead.URL + ": the server cannot be reached", endpoint: dead.URL},
		{want: "certificate is not trusted", endpoint: untrusted.URL},
		{want: "does not speak HTTPS", endpoint: strings.Replace(server.URL, "http", "https", 1)},
		{
			want:     "the endpoint must be a URL",
			endpoint: strings.Replace(server.URL, "//", "//user:"+s3test.Secret+"@", 1),
		},
		{want: "the endpoint must be a URL", endpoint: strings.TrimPrefix(server.URL, "http://")},
	} {
		server.Inject(test.fault)
		if test.bucket == "" {
			test.bucket = s3test.Bucket
		}
		_, err := open(t.Context(), test.bucket, test.prefix, Options{Endpoint: test.endpoint, PathStyle: true}, small)
		checkLine(t, err, test.want)
	}

	hasty := small
	hasty.stall = 2 * time.Millisecond
	server.Inject(s3test.Silence())
	_, err := open(t.Context(), s3test.Bucket, "", Options{PathStyle: true}, hasty)
	checkLine(t, err, server.URL+": the server stopped answering")
}

func checkLine(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "\n") ||
		strings.Contains(err.Error(), s3test.Secret) {
		t.Errorf("got %v, want one line with %q and no secret", err, want)
	}
}

func TestCredentials(t *testing.T) {
	server := s3test.Start(t, nil)
	connect(t, "", small)
	if signature := server.Drain()[0].Header.Get("Authorization"); !strings.Contains(signature, "tester/") ||
		strings.Contains(signature, "accept-encoding") {
		t.Errorf("signed as %q", signature)
	}

	t.Setenv("AWS_ACCESS_KEY_ID", "")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "")
	_, err := Open(t.Context(), s3test.Bucket, "", Options{PathStyle: true})
	checkLine(t, err, "no credentials were found")

	bucket, err := Open(t.Context(), s3test.Bucket, "", Options{PathStyle: true, Anonymous: true})
	if err != nil {
		t.Fatal(err)
	}
	bucket.Close()
	if signature := server.Drain()[0].Header.Get("Authorization"); signature != "" {
		t.Errorf("an anonymous request is signed as %q", signature)
	}

	if runtime.GOOS != "windows" {
		home := ocfltest.Tree{"config": "[default]\ncredential_process = echo " + s3test.Secret + "\n"}.TempDir(t)
		t.Setenv("AWS_CONFIG_FILE", filepath.Join(home, "config"))
		_, err = Open(t.Context(), s3test.Bucket, "", Options{PathStyle: true})
		checkLine(t, err, "credential_process")
	}
}

func TestRegionOfTheBucketIsFollowed(t *testing.T) {
	server := s3test.Start(t, ocfltest.Tree{"a": "x"})
	server.Inject(func(w http.ResponseWriter, r s3test.Request, inner http.Handler) {
		if strings.Contains(r.Header.Get("Authorization"), "/eu-west-1/") {
			inner.ServeHTTP(w, r.Request)
			return
		}
		w.Header().Set("X-Amz-Bucket-Region", "eu-west-1")
		s3test.Refuse(http.StatusMovedPermanently, "PermanentRedirect")(w, r, inner)
	})
	if got, err := storetest.ReadFile(connect(t, "", small), "a"); err != nil || got != "x" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestWhatThePrefixIs(t *testing.T) {
	s3test.Start(t, ocfltest.Tree{"a/store/file": "x"})
	for prefix, want := range map[string]store.Kind{"a/store": store.Directory, "a/store/file": store.Regular} {
		if info, err := connect(t, prefix, small).Stat(prefix); err != nil || info.Kind != want {
			t.Errorf("%s is %+v, %v", prefix, info, err)
		}
	}
	bucket := connect(t, "a/stor/", small)
	if _, err := bucket.Stat("a/stor"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an empty prefix gives %v", err)
	}
	if entries, err := listed(t, bucket, "a/stor").List(); err != nil || len(entries) != 0 {
		t.Errorf("an empty prefix lists as %v, %v", entries, err)
	}
}

func TestLookingAboveThePrefixIsCheap(t *testing.T) {
	server := s3test.Start(t, ocfltest.Tree{"a/b/store/file": "x"})
	outside := func(r s3test.Request) bool { return !strings.HasPrefix(r.URL.Query().Get("prefix"), "a/b/store/") }
	for want, fault := range map[error]s3test.Fault{
		fs.ErrNotExist:   nil,
		fs.ErrPermission: s3test.Refuse(http.StatusForbidden, "AccessDenied").When(outside),
	} {
		server.Inject(fault)
		bucket := connect(t, "a/b/store", small)
		for _, above := range []string{"", "a/", "a/b/"} {
			for _, name := range []string{"0=ocfl_1.0", "0=ocfl_1.1", "inventory.json"} {
				if _, err := bucket.Stat(above + name); !errors.Is(err, want) {
					t.Errorf("%s gives %v, want %v", above+name, err, want)
				}
			}
		}
		requests := int64(1 + 3) // the probe, and a listing of each directory
		if fault != nil {
			requests += 3 * 2 // and a try at each declaration
		}
		if got := bucket.Requests(); got != requests {
			t.Errorf("%d requests, want %d", got, requests)
		}
	}
}

func TestFurtherPrefixNeedsNoRightsAboveIt(t *testing.T) {
	server := s3test.Start(t, ocfltest.Tree{"one/file": "x", "two/file": "x"})
	server.Inject(s3test.Refuse(http.StatusForbidden, "AccessDenied").When(func(r s3test.Request) bool {
		return !slices.Contains([]string{"one/", "two/"}, r.URL.Query().Get("prefix"))
	}))
	bucket := connect(t, "one", small)
	checkLine(t, bucket.Probe("three"), `bucket "vault": access denied`)
	if err := bucket.Probe("two"); err != nil {
		t.Fatal(err)
	}
	if info, err := bucket.Stat("two"); err != nil || info.Kind != store.Directory {
		t.Errorf("got %+v, %v", info, err)
	}
}

func TestCancellingEndsARequest(t *testing.T) {
	server := s3test.Start(t, ocfltest.Tree{"a": "x"})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	bucket, err := Open(ctx, s3test.Bucket, "", Options{PathStyle: true})
	if err != nil {
		t.Fatal(err)
	}
	server.Inject(s3test.Silence().When(func(s3test.Request) bool { cancel(); return true }))
	if _, err := bucket.List(); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
