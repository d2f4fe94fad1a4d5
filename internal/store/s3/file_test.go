package s3

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func numbers(size int) string {
	var text []byte
	for len(text) < size {
		text = fmt.Appendf(text, "%d ", len(text))
	}
	return string(text[:size])
}

var files = ocfltest.Tree{"d/small.bin": numbers(900), "d/large.bin": numbers(10_500)}

func isRanged(r s3test.Request) bool { return r.Header.Get("Range") != "" }

func TestRequestsForAFile(t *testing.T) {
	server := s3test.Start(t, files)
	bucket := connect(t, "d", small)
	d := listed(t, bucket, "d")
	for name, want := range map[string]int{"small.bin": 1, "large.bin": 11} {
		server.Drain()
		before := bucket.Requests()
		if got, err := storetest.ReadFile(d, name); err != nil || got != files["d/"+name] {
			t.Errorf("%s gives %d bytes, %v", name, len(got), err)
		}
		if seen, counted := len(server.Drain()), bucket.Requests()-before; seen != want || counted != int64(want) {
			t.Errorf("%s took %d requests, counted as %d; want %d", name, seen, counted, want)
		}
	}
}

func TestPassingFaultsAreOvercome(t *testing.T) {
	impatient := small
	impatient.stall = 200 * time.Millisecond
	for name, fault := range map[string]s3test.Fault{
		"throttled":       s3test.Refuse(http.StatusServiceUnavailable, "SlowDown").Times(3),
		"bad gateway":     s3test.Refuse(http.StatusBadGateway, "").Times(2),
		"cut often":       s3test.Cut().Times(6).On(".bin"),
		"stalled":         s3test.Stall().Times(1),
		"silent":          s3test.Silence().Times(1),
		"no ranges":       s3test.Without("Range").Then(s3test.Cut().Times(1)),
		"unstated length": s3test.Rewrite(strings.Clone),
	} {
		t.Run(name, func(t *testing.T) {
			server := s3test.Start(t, files)
			bucket := connect(t, "d", impatient)
			server.Inject(fault)
			d := listed(t, bucket, "d")
			for path, want := range files.Sub("d") {
				if got, err := storetest.ReadFile(d, path); err != nil || got != want {
					t.Errorf("%s gives %d bytes, %v", path, len(got), err)
				}
			}
		})
	}
}

func TestLastingFaultsAreErrors(t *testing.T) {
	whole := s3test.Without("Range")
	for want, fault := range map[string]s3test.Fault{
		"access denied":                     s3test.Refuse(http.StatusForbidden, "AccessDenied"),
		"it is in cold storage":             s3test.Refuse(http.StatusForbidden, "InvalidObjectState"),
		"answered with status 500 (Oops)":   s3test.Refuse(http.StatusInternalServerError, "Oops"),
		"asking for fewer requests":         s3test.Refuse(http.StatusServiceUnavailable, "SlowDown"),
		"the reply of the server broke off": s3test.Cut(),
		"broke off or makes no " +
			"sense": whole.Then(s3test.Rewrite(func(body string) string { return body[:100] })),
		"sends is not the size that it lists": whole.Then(s3test.Rewrite(func(body string) string {
			return body +
				"more"
		})),
		"the file was replaced while it was re": s3test.Cut().Times(1).
			Then(s3test.Refuse(http.StatusNotFound, "NoSuchKey").When(isResumed)),
	} {
		t.Run(want, func(t *testing.T) {
			server := s3test.Start(t, files)
			d := listed(t, connect(t, "d", small), "d")
			server.Inject(fault)
			for path := range files.Sub("d") {
				_, err := storetest.ReadFile(d, path)
				if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), s3test.Secret) {
					t.Errorf("%s gives %v", path, err)
				}
				if errors.Is(err, store.ErrOffline) != strings.Contains(want, "cold") {
					t.Errorf("%s gives the wrong kind of error: %v", path, err)
				}
			}
		})
	}
}

func isResumed(r s3test.Request) bool { return isRanged(r) && r.Header.Get("If-Match") != "" }

func TestVersionsAreNeverMixed(t *testing.T) {
	for name, fault := range map[string]s3test.Fault{
		"the server checks":   s3test.Cut().Times(1),
		"the server does not": s3test.Without("If-Match").Then(s3test.Cut().Times(1)),
	} {
		t.Run(name, func(t *testing.T) {
			server := s3test.Start(t, files)
			d := listed(t, connect(t, "d", small), "d")
			server.Inject(fault)
			for path, data := range files.Sub("d") {
				file, err := d.Open(path)
				if err != nil {
					t.Fatal(err)
				}
				server.Put(ocfltest.Tree{"d/" + path: strings.Repeat("x", len(data))})
				if got, err := io.ReadAll(file); !errors.Is(err, store.ErrChanged) ||
					!strings.HasPrefix(data, string(got)) {
					t.Errorf("%s gives %q, %v", path, got, err)
				}
				file.Close()
			}
		})
	}
}

func TestFilesShareBoundedBuffers(t *testing.T) {
	s3test.Start(t, files)
	bucket := connect(t, "d", small)
	d := listed(t, bucket, "d")
	var open []store.File
	for range 4 {
		file, err := d.Open("large.bin")
		if err == nil {
			_, err = io.CopyN(io.Discard, file, 1)
		}
		if err != nil {
			t.Fatal(err)
		}
		open = append(open, file)
	}
	// The first files hold every buffer, and the last must get by without.
	if got, err := io.ReadAll(open[3]); err != nil || string(got) != files["d/large.bin"][1:] {
		t.Errorf("got %d bytes, %v", len(got), err)
	}
	for _, file := range open {
		file.Close()
	}
	if got := len(bucket.buffers.free); got != small.parts {
		t.Errorf("%d buffers came back, want %d", got, small.parts)
	}
}

func TestServerThatIsGoneIsNotRetriedForEachFile(t *testing.T) {
	server := s3test.Start(t, files)
	bucket := connect(t, "d", small)
	d := listed(t, bucket, "d")
	refusal := s3test.Refuse(http.StatusBadGateway, "")
	attempts := func() int {
		server.Inject(refusal)
		server.Drain()
		if _, err := storetest.ReadFile(d, "small.bin"); err == nil {
			t.Fatal("the read succeeds")
		}
		return len(server.Drain())
	}
	bucket.client.failingSince.Store(time.Now().Add(-2 * small.patience).UnixNano())
	if got := attempts(); got != 1 {
		t.Errorf("%d attempts in a long outage", got)
	}
	server.Inject(nil)
	if _, err := storetest.ReadFile(d, "small.bin"); err != nil {
		t.Fatal(err)
	}
	if got := attempts(); got != small.attempts {
		t.Errorf("%d attempts after a success, want %d", got, small.attempts)
	}
}
