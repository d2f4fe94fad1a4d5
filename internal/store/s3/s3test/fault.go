package s3test

import (
	"crypto/rand"
	"fmt"
	"maps"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Fault answers a request in place of the server, which it may ask.
type Fault func(w http.ResponseWriter, r Request, server http.Handler)

// When limits the fault to some requests.
func (f Fault) When(applies func(Request) bool) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		if applies(r) {
			f(w, r, server)
		} else {
			server.ServeHTTP(w, r.Request)
		}
	}
}

// On limits the fault to the keys with this ending.
func (f Fault) On(suffix string) Fault {
	return f.When(func(r Request) bool { return r.Key != "" && strings.HasSuffix(r.Key, suffix) })
}

// Times limits the fault to the first n requests for each URL.
func (f Fault) Times(n int) Fault {
	var mu sync.Mutex
	seen := map[string]int{}
	return f.When(func(r Request) bool {
		mu.Lock()
		defer mu.Unlock()
		seen[r.RequestURI]++
		return seen[r.RequestURI] <= n
	})
}

// Then puts another fault between this one and the server.
func (f Fault) Then(next Fault) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		f(w, r, http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { next(w, r, server) }))
	}
}

// IsLaterPage reports whether a request goes on with a listing.
func IsLaterPage(r Request) bool { return r.URL.Query().Has("continuation-token") }

// Refuse answers with an error that, like a real one, is never twice the same
// and quotes the credentials.
func Refuse(status int, code string) Fault {
	return func(w http.ResponseWriter, _ Request, _ http.Handler) {
		w.WriteHeader(status)
		fmt.Fprintf(w, "<Error><Code>%s</Code><Message>%s</Message><RequestId>%s</RequestId></Error>", code, Secret,
			rand.Text())
	}
}

// Delay adds latency.
func Delay(latency time.Duration) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		time.Sleep(latency)
		server.ServeHTTP(w, r.Request)
	}
}

// ShortPages gives listings at most size keys at a time.
func ShortPages(size int) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		if query := r.URL.Query(); r.Key == "" && !query.Has("max-keys") {
			query.Set("max-keys", strconv.Itoa(size))
			r.URL.RawQuery = query.Encode()
		}
		server.ServeHTTP(w, r.Request)
	}
}

// Without drops a header of the request, as a server does that ignores it.
func Without(header string) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		r.Header.Del(header)
		server.ServeHTTP(w, r.Request)
	}
}

// Rewrite changes the body of the reply.
func Rewrite(edit func(body string) string) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		status, body := record(w, r, server)
		w.Header().Del("Content-Length")
		w.WriteHeader(status)
		_ = http.NewResponseController(w).Flush() // so that no length is stated
		fmt.Fprint(w, edit(body))
	}
}

// Cut breaks the connection halfway through the reply.
func Cut() Fault { return halfway(func(Request) {}) }

// Stall falls silent halfway through the reply.
func Stall() Fault { return halfway(func(r Request) { <-r.Context().Done() }) }

// Silence never answers.
func Silence() Fault {
	return func(_ http.ResponseWriter, r Request, _ http.Handler) { <-r.Context().Done() }
}

func halfway(wait func(Request)) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		status, body := record(w, r, server)
		w.Header().Set("Content-Length", strconv.Itoa(len(body)))
		w.WriteHeader(status)
		fmt.Fprint(w, body[:len(body)/2])
		_ = http.NewResponseController(w).Flush() // the client may be gone
		wait(r)
	}
}

// record asks the server, and passes on only the headers of its reply.
func record(w http.ResponseWriter, r Request, server http.Handler) (status int, body string) {
	reply := httptest.NewRecorder()
	server.ServeHTTP(reply, r.Request)
	maps.Copy(w.Header(), reply.Header())
	return reply.Code, reply.Body.String()
}

// Uploading adds common prefixes that hold no key, as a directory bucket does for unfinished uploads.
// Each must lie in another directory.
func Uploading(prefixes ...string) Fault {
	return func(w http.ResponseWriter, r Request, server http.Handler) {
		const end = "</ListBucketResult>"
		query := r.URL.Query()
		at := slices.IndexFunc(prefixes, func(prefix string) bool {
			return query.Has("delimiter") && query.Get("prefix") == path.Dir(path.Clean(prefix))+"/"
		})
		Rewrite(func(body string) string {
			extra := "<CommonPrefixes><Prefix>" + prefixes[at] + "</Prefix></CommonPrefixes>"
			return strings.Replace(body, end, extra+end, 1)
		}).When(func(Request) bool { return at >= 0 })(w, r, server)
	}
}
