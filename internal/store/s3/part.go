package s3

import (
	"errors"
	"io"
	"sync/atomic"
)

// part is a span of a file on its way into memory.
type part struct {
	buffer []byte
	done   chan struct{}
	unread []byte
	err    error
}

func fetchPart(span *stream, buffer []byte) *part {
	p := &part{buffer: buffer, done: make(chan struct{}), unread: buffer[:span.end-span.offset]}
	go func() {
		defer close(p.done)
		defer span.Close()
		for filled := 0; p.err == nil; {
			var n int
			n, p.err = span.Read(p.unread[filled:])
			filled += n
		}
	}()
	return p
}

func (p *part) Read(into []byte) (int, error) {
	<-p.done
	if !errors.Is(p.err, io.EOF) || len(p.unread) == 0 {
		return 0, p.err
	}
	n := copy(into, p.unread)
	p.unread = p.unread[n:]
	return n, nil
}

// buffers bounds the memory of all parts together. A buffer is made when it is first wanted.
type buffers struct {
	size   int64
	free   chan []byte
	unmade atomic.Int64
}

func newBuffers(tuning tuning) *buffers {
	b := &buffers{size: tuning.part, free: make(chan []byte, tuning.parts)}
	b.unmade.Store(int64(tuning.parts))
	return b
}

// take returns nil if all are in use.
func (b *buffers) take() []byte {
	select {
	case buffer := <-b.free:
		return buffer
	default:
	}
	if b.unmade.Add(-1) < 0 {
		return nil
	}
	return make([]byte, b.size)
}

func (b *buffers) put(buffer []byte) { b.free <- buffer }
