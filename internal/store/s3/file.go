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
	err    error
}

// download makes the first request. listed is what a listing said of the key, if any did.
func (s *shared) download(key string, listed *version) (store.File, error) {
	ctx, cancel := context.WithCancel(s.client.ctx)
	from := &source{client: s.client, key: key}
	first, err := from.begin(ctx, listed)
	if err != nil {
		cancel()
		return nil, err
	}
	direct := &stream{ctx: ctx, source: from, end: first.end, body: first.body}
	return &file{ctx: ctx, cancel: cancel, source: from, buffers: s.buffers, direct: direct, next: first.end}, nil
}

// begin gets the first reply, which settles the version that is read.
func (s *source) begin(ctx context.Context, listed *version) (first reply, err error) {
	tuning := s.client.tuning
	var end int64
	if listed != nil && listed.size > tuning.part {
		end = tuning.part
	}
	err = s.client.retry(ctx, tuning.attempts, func() (err error) {
		if first, err = s.get(ctx, 0, end); err == nil {
			if err = s.settleSize(&first, listed); err != nil {
				first.body.Close()
			}
		}
		return err
	})
	s.etag, s.version = first.etag, first.version
	if listed != nil && listed.stamp == first.stamp {
		s.modified = listed.modified // some servers give the time only in a listing
	}
	return first, err
}

// settleSize makes sure that a proxy which cuts or unpacks a file is not taken for damage.
func (s *source) settleSize(first *reply, listed *version) error {
	unchanged := listed != nil && listed.stamp == first.stamp
	if first.size >= 0 {
		if unchanged && listed.size != first.size {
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
	case f.next < f.source.size:
		f.direct = f.nextSpan() // other files hold all the buffers, and to wait could deadlock
	default:
		return 0, io.EOF
	}
	return 0, nil
}

func (f *file) fetchAhead() {
	for f.next < f.source.size && len(f.ahead) < f.source.client.tuning.ahead {
		buffer := f.buffers.take()
		if buffer == nil {
			return
		}
		f.ahead = append(f.ahead, fetchPart(f.nextSpan(), buffer))
	}
}

func (f *file) nextSpan() *stream {
	start := f.next
	f.next = min(start+f.source.client.tuning.part, f.source.size)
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
