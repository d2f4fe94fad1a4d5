package s3

import (
	"context"
	"errors"
	"io"
	"io/fs"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// file reads a small file from one reply, and a large one in ranges, several of
// which are fetched ahead of the reader.
type file struct {
	ctx     context.Context
	cancel  context.CancelFunc
	source  *source
	buffers *buffers

	direct *stream // the span that is read straight from the network, if any
	ahead  []*part // the spans after it, in order
	next   int64   // where the span starts that nobody has asked for yet
	end    int64   // where the last span ends
	err    error
}

// download makes the first request. listed is what a listing said of the key, if any did.
func (s *shared) download(key string, listed *version) (store.File, error) {
	ctx, cancel := context.WithCancel(s.client.ctx)
	from := &source{client: s.client, key: key}
	var end int64
	if listed != nil && listed.size > s.client.tuning.part {
		end = s.client.tuning.part
	}
	first, err := from.begin(ctx, listed, end)
	if err != nil {
		cancel()
		return nil, err
	}
	return &file{
		ctx: ctx, cancel: cancel, source: from, buffers: s.buffers, next: first.end, end: from.size,
		direct: &stream{ctx: ctx, source: from, end: first.end, body: first.body},
	}, nil
}

// begin gets the first reply, which settles the version that is read. An end of 0 asks for all.
func (s *source) begin(ctx context.Context, listed *version, end int64) (first reply, err error) {
	err = s.client.retry(ctx, s.client.tuning.attempts, s.key, func(ctx context.Context) (err error) {
		if first, err = s.get(ctx, 0, end); err != nil {
			return err
		}
		sizeStated := first.size >= 0
		if err = s.settleSize(&first, listed); errors.Is(err, errWrongSize) || err == nil && !sizeStated {
			if stored, ok := s.getGzipped(ctx, first.version, end); ok {
				first.body.Close()
				first, err = stored, nil
			}
		}
		if err != nil {
			first.body.Close()
		}
		return err
	})
	s.etag, s.version = first.etag, first.version
	if listed != nil && listed.stamp == first.stamp {
		s.modified = listed.modified // some servers give the time only in a listing
	}
	return first, err
}

// getGzipped asks again, and accepts gzip. Google Cloud Storage and R2 otherwise unpack a file that
// was stored with "Content-Encoding: gzip". The reply counts only if it is surely the stored bytes,
// since a proxy may now pack a file that was not.
func (s *source) getGzipped(ctx context.Context, want version, end int64) (reply, bool) {
	got, err := s.get(acceptingGzip(ctx), 0, end)
	if err != nil {
		return reply{}, false
	}
	if s.gzipped = got.etag != nil && got.stamp == want.stamp && got.size == want.size; !s.gzipped {
		got.body.Close()
		return reply{}, false
	}
	s.client.log.Debug("accepting gzip for a file, because the server would unpack it otherwise", "key", s.key)
	return got, true
}

// settleSize makes sure that a proxy which cuts or unpacks a file is not taken for damage.
// It puts the listed size in the reply.
func (s *source) settleSize(first *reply, listed *version) error {
	unchanged := listed != nil && listed.stamp == first.stamp
	if first.size >= 0 {
		if unchanged && listed.size != first.size {
			first.size = listed.size
			return errWrongSize
		}
		return nil
	}
	if !unchanged {
		info, err := s.client.find(s.key)
		if err != nil {
			return err
		}
		if listed = versionOf(info); listed.stamp != first.stamp {
			return errReplaced
		}
	}
	first.size, first.end = listed.size, listed.size
	return nil
}

func (f *file) Info() store.Info { return f.source.info() }

func (f *file) Read(p []byte) (n int, err error) {
	for n == 0 && f.err == nil && len(p) > 0 {
		f.fetchAhead()
		n, f.err = f.readSpan(p)
	}
	return n, f.err
}

// readSpan reads from the current span, or moves on to the next.
func (f *file) readSpan(p []byte) (int, error) {
	switch {
	case f.direct != nil:
		n, err := f.direct.Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		f.direct.Close()
		f.direct = nil
	case len(f.ahead) > 0:
		n, err := f.ahead[0].Read(p)
		if !errors.Is(err, io.EOF) {
			return n, err
		}
		f.buffers.put(f.ahead[0].buffer)
		f.ahead = f.ahead[1:]
	case f.next < f.end:
		f.direct = f.nextSpan() // other files hold all the buffers, and waiting for one could deadlock
	default:
		return 0, io.EOF
	}
	return 0, nil
}

func (f *file) fetchAhead() {
	for f.next < f.end && len(f.ahead) < f.source.client.tuning.ahead {
		buffer := f.buffers.take()
		if buffer == nil {
			return
		}
		f.ahead = append(f.ahead, fetchPart(f.nextSpan(), buffer))
	}
}

func (f *file) nextSpan() *stream {
	start := f.next
	f.next = min(start+f.source.client.tuning.part, f.end)
	return &stream{ctx: f.ctx, source: f.source, offset: start, end: f.next}
}

func (f *file) Close() error {
	if f.direct != nil {
		f.direct.Close()
	}
	f.cancel()
	for _, waiting := range f.ahead {
		<-waiting.done
		f.buffers.put(waiting.buffer)
	}
	f.direct, f.ahead, f.err = nil, nil, fs.ErrClosed
	return nil
}
