package s3

import (
	"context"
	"io"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/aws/smithy-go/middleware"
)

// watchdog is the HTTP client of the SDK. It counts the requests, and drops one
// whose server falls silent. It follows no redirect.
type watchdog struct {
	transport http.RoundTripper
	requests  *atomic.Int64
}

// The SDK passes nothing but the context from a call to its HTTP client.
type (
	stallLimitKey struct{}
	acceptGzipKey struct{}
)

// withStallLimit says how long the server may be silent in the requests of a context.
func withStallLimit(ctx context.Context, limit time.Duration) context.Context {
	return context.WithValue(ctx, stallLimitKey{}, limit)
}

// acceptingGzip makes the requests of a context accept gzip. The reply is still not unpacked.
func acceptingGzip(ctx context.Context) context.Context {
	return context.WithValue(ctx, acceptGzipKey{}, true)
}

func (w *watchdog) Do(request *http.Request) (*http.Response, error) {
	w.requests.Add(1)
	request.Header.Set("Accept-Encoding", "identity")
	if request.Context().Value(acceptGzipKey{}) != nil {
		request.Header.Set("Accept-Encoding", "gzip")
	}
	stall := request.Context().Value(stallLimitKey{}).(time.Duration) // every request is made by client.retry
	ctx, cancel := context.WithCancelCause(request.Context())
	timer := time.AfterFunc(stall, func() { cancel(errStalled) })
	reply, err := w.transport.RoundTrip(request.WithContext(ctx))
	timer.Stop()
	if err != nil {
		cancel(nil)
		return nil, err
	}
	reply.Body = &watchedBody{reply.Body, timer, stall, cancel}
	return reply, nil
}

// leaveEncodingUnsigned lets the watchdog set Accept-Encoding after the request
// is signed. Google's front end and some proxies rewrite it, which would break
// the signature.
func leaveEncodingUnsigned(stack *middleware.Stack) error {
	_, _ = stack.Finalize.Remove("DisableAcceptEncodingGzip") // if it is not there, all is well
	return nil
}

// watchedBody counts only the time inside Read, since a busy reader is no stall.
type watchedBody struct {
	body   io.ReadCloser
	timer  *time.Timer
	stall  time.Duration
	cancel context.CancelCauseFunc
}

func (b *watchedBody) Read(p []byte) (int, error) {
	b.timer.Reset(b.stall)
	defer b.timer.Stop()
	return b.body.Read(p)
}

func (b *watchedBody) Close() error {
	defer b.cancel(nil)
	return b.body.Close()
}
