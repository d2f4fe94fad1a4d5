package git

import (
	"bytes"
	"io"
	"io/fs"
)

// smallObject is the size up to which an object is read at once, which frees its pipe.
const smallObject = 128 << 10

// objects reads git's objects by id. A large one keeps a pipe to itself while it
// is open, and a request never waits for a pipe, so readers cannot deadlock.
type objects struct{ sizes, contents pipePool }

func newObjects(git program) *objects {
	return &objects{pipePool{git: git, mode: "--batch-check"}, pipePool{git: git, mode: "--batch"}}
}

func (o *objects) close() {
	o.sizes.close()
	o.contents.close()
}

func (o *objects) size(id string) (int64, error) {
	p, size, err := o.sizes.request(id)
	if err == nil {
		o.sizes.release(p)
	}
	return size, err
}

func (o *objects) open(id string) (io.ReadCloser, int64, error) {
	p, size, err := o.contents.request(id)
	if err != nil {
		return nil, 0, err
	}
	s := &stream{pool: &o.contents, pipe: p, left: size}
	if size > smallObject {
		return s, size, nil
	}
	data, err := readAll(s, size)
	return io.NopCloser(bytes.NewReader(data)), size, err
}

// read is for objects that are small by nature.
func (o *objects) read(id string) ([]byte, error) {
	p, size, err := o.contents.request(id)
	if err != nil {
		return nil, err
	}
	return readAll(&stream{pool: &o.contents, pipe: p, left: size}, size)
}

func readAll(s *stream, size int64) ([]byte, error) {
	defer s.Close()
	data := make([]byte, size)
	if _, err := io.ReadFull(s, data); err != nil {
		return nil, err
	}
	return data, s.finish()
}

// stream is the content of one object, as it comes through a pipe.
type stream struct {
	pool *pipePool
	pipe *pipe // nil once the stream has ended
	left int64
	err  error
}

func (s *stream) Read(buffer []byte) (int, error) {
	if s.left == 0 && s.finish() == nil {
		return 0, io.EOF
	}
	if s.err != nil {
		return 0, s.err
	}
	n, err := s.pipe.out.Read(buffer[:min(int64(len(buffer)), s.left)])
	s.left -= int64(n)
	if err != nil {
		s.err, s.pipe = s.pipe.broken(), nil
	}
	return n, s.err
}

// finish reads the line feed by which git confirms an object.
func (s *stream) finish() error {
	if s.pipe == nil {
		return s.err
	}
	if end, err := s.pipe.out.ReadByte(); err != nil || end != '\n' {
		s.err = s.pipe.broken()
	} else {
		s.pool.release(s.pipe)
	}
	s.pipe = nil
	return s.err
}

func (s *stream) Close() error {
	if s.left == 0 {
		_ = s.finish() // the caller has no more use for the object
	} else if s.pipe != nil {
		_ = s.pipe.end() // cheaper than to read the rest
	}
	s.pipe, s.err = nil, fs.ErrClosed
	return nil
}
