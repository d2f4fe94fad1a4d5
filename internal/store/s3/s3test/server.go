// Package s3test serves a bucket on loopback: gofakes3, behind a proxy that injects faults.
package s3test

import (
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// The bucket of every [Server], and the secret key of its clients.
const (
	Bucket = "vault"
	Secret = "the-secret-of-the-tests"
)

// Server holds one bucket, to be addressed by path style.
type Server struct {
	URL string

	tb      testing.TB
	backend *s3mem.Backend
	inner   http.Handler

	mu       sync.Mutex
	fault    Fault
	requests []Request
}

// Request is a request that the proxy saw.
type Request struct {
	*http.Request
	Key string // "" for a listing
}

// Start serves a tree until the test ends. It also sets the environment, so that
// the SDK has credentials and knows of no other address.
func Start(tb testing.TB, tree ocfltest.Tree) *Server {
	tb.Helper()
	s := &Server{tb: tb, backend: s3mem.New()}
	if err := s.backend.CreateBucket(Bucket); err != nil {
		tb.Fatal(err)
	}
	s.Put(tree)
	s.inner = gofakes3.New(s.backend).Server()
	listener := httptest.NewServer(http.HandlerFunc(s.serve))
	tb.Cleanup(func() {
		listener.CloseClientConnections()
		listener.Close()
	})
	s.URL = listener.URL
	Isolate(tb, s.URL)
	return s
}

// Isolate replaces the AWS settings of whoever runs the tests.
func Isolate(tb testing.TB, endpoint string) {
	tb.Helper()
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "AWS_") {
			tb.Setenv(name, "")
		}
	}
	tb.Setenv("AWS_ENDPOINT_URL", endpoint)
	tb.Setenv("AWS_ACCESS_KEY_ID", "tester")
	tb.Setenv("AWS_SECRET_ACCESS_KEY", Secret)
	tb.Setenv("AWS_EC2_METADATA_DISABLED", "true")
	tb.Setenv("AWS_CONFIG_FILE", os.DevNull)
	tb.Setenv("AWS_SHARED_CREDENTIALS_FILE", os.DevNull)
}

// Put adds or replaces keys. The directories of the tree become folder markers.
func (s *Server) Put(tree ocfltest.Tree) {
	for key, data := range tree {
		if _, err := s.backend.PutObject(Bucket, key, map[string]string{}, strings.NewReader(data), int64(len(data)),
			nil); err != nil {
			s.tb.Error(err)
		}
	}
}

// Delete removes a key.
func (s *Server) Delete(key string) {
	if _, err := s.backend.DeleteObject(Bucket, key); err != nil {
		s.tb.Error(err)
	}
}

// Inject puts a fault in the way of all later requests. Nil takes it away.
func (s *Server) Inject(fault Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fault = fault
}

// Drain returns the requests since it was last called.
func (s *Server) Drain() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	requests := s.requests
	s.requests = nil
	return requests
}

func (s *Server) serve(w http.ResponseWriter, r *http.Request) {
	_, key, _ := strings.Cut(r.URL.Path[1:], "/")
	request := Request{r, key}
	s.mu.Lock()
	s.requests = append(s.requests, request)
	fault := s.fault
	s.mu.Unlock()
	if r.Method != http.MethodGet {
		s.tb.Errorf("%s %s: only GET is needed to list and to get", r.Method, r.URL)
	}
	if fault == nil {
		s.inner.ServeHTTP(w, r)
		return
	}
	fault(w, request, s.inner)
}
