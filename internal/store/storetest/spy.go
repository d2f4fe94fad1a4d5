package storetest

import (
	"errors"
	"io"
	"path"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Op names a call that can fail.
type Op string

// The calls that a [Spy] sees.
const (
	List Op = "List"
	Sub  Op = "Sub"
	Open Op = "Open"
	Stat Op = "Stat"
	Read Op = "Read"
)

// Call is one call on storage.
type Call struct {
	N    int // counted from 1
	Op   Op
	Path string // from the wrapped directory, which is "."
}

// Spy watches the calls on storage, and can make them fail.
type Spy struct {
	// Before, unless nil, runs before each call, on the caller's goroutine. Its
	// error is the call's. A Read that fails with [io.ErrUnexpectedEOF] breaks
	// off: it first gives half of its bytes.
	Before func(Call) error

	mu      sync.Mutex
	calls   []Call
	handles []*handle
}

// FailAt returns a [Spy.Before] that fails the nth call with err.
func FailAt(n int, err error) func(Call) error {
	return func(call Call) error {
		if call.N == n {
			return err
		}
		return nil
	}
}

// Wrap returns dir with the spy on it and on all that is opened through it.
func (s *Spy) Wrap(dir store.Dir) store.Dir { return spiedDir{dir, s.track(".", dir)} }

// Calls returns the calls so far.
func (s *Spy) Calls() []Call {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.calls)
}

// Unclosed returns the paths of the files and directories that are still open.
func (s *Spy) Unclosed() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	var paths []string
	for _, h := range s.handles {
		if !h.closed {
			paths = append(paths, h.path)
		}
	}
	return paths
}

func (s *Spy) track(path string, closer io.Closer) *handle {
	s.mu.Lock()
	defer s.mu.Unlock()
	h := &handle{spy: s, path: path, closer: closer}
	s.handles = append(s.handles, h)
	return h
}

// handle is what a spied file and a spied directory have in common. It panics
// on any use after Close, which real storage may answer with another's bytes.
type handle struct {
	spy    *Spy
	path   string
	closer io.Closer
	closed bool
}

func (h *handle) call(op Op, name string) error {
	call := h.record(op, name)
	if h.spy.Before == nil {
		return nil
	}
	return h.spy.Before(call)
}

func (h *handle) record(op Op, name string) Call {
	h.spy.mu.Lock()
	defer h.spy.mu.Unlock()
	if h.closed {
		panic("storetest: " + string(op) + " after Close of " + h.path)
	}
	call := Call{N: len(h.spy.calls) + 1, Op: op, Path: path.Join(h.path, name)}
	h.spy.calls = append(h.spy.calls, call)
	return call
}

func (h *handle) close() error {
	h.spy.mu.Lock()
	defer h.spy.mu.Unlock()
	if h.closed {
		panic("storetest: second Close of " + h.path)
	}
	h.closed = true
	return h.closer.Close()
}

type spiedDir struct {
	store.Dir
	*handle
}

func (d spiedDir) List() ([]store.Entry, error) {
	if err := d.call(List, "."); err != nil {
		return nil, err
	}
	return d.Dir.List()
}

func (d spiedDir) Sub(name string) (store.Dir, error) {
	if err := d.call(Sub, name); err != nil {
		return nil, err
	}
	sub, err := d.Dir.Sub(name)
	if err != nil {
		return nil, err
	}
	return spiedDir{sub, d.spy.track(path.Join(d.path, name), sub)}, nil
}

func (d spiedDir) Open(name string) (store.File, error) {
	if err := d.call(Open, name); err != nil {
		return nil, err
	}
	file, err := d.Dir.Open(name)
	if err != nil {
		return nil, err
	}
	return &spiedFile{File: file, handle: d.spy.track(path.Join(d.path, name), file)}, nil
}

func (d spiedDir) Stat(name string) (store.Info, error) {
	if err := d.call(Stat, name); err != nil {
		return store.Info{}, err
	}
	return d.Dir.Stat(name)
}

func (d spiedDir) Close() error { return d.close() }

type spiedFile struct {
	store.File
	*handle
	failure error
}

func (f *spiedFile) Read(p []byte) (int, error) {
	if f.failure != nil {
		return 0, f.failure
	}
	switch f.failure = f.call(Read, "."); {
	case f.failure == nil:
		return f.File.Read(p)
	case errors.Is(f.failure, io.ErrUnexpectedEOF):
		n, _ := f.File.Read(p)
		return n / 2, f.failure
	default:
		return 0, f.failure
	}
}

func (f *spiedFile) Close() error { return f.close() }
