package ocfl

import (
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// reader reads the files of one Tree, and records there what it cannot read.
type reader struct {
	*Loader
	dir  store.Dir
	tree *Tree
	mu   sync.Mutex // guards tree.Failures

	// shallow stops listing at the version directories.
	shallow  bool
	inObject bool // one of many readers at once
	admitted bool // holds a place in large
}

func (r *reader) fail(node *Node, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !node.Unread {
		node.Unread = true
		r.tree.Failures = append(r.tree.Failures, Failure{Node: node, Err: err})
	}
}

// survive is deferred on the loader's own goroutines, where the engine cannot catch a panic.
func (r *reader) survive(node *Node) {
	if problem := recover(); problem != nil {
		r.fail(node, fmt.Errorf("reading it crashed, which is a bug in ocfl-lint: %v", problem))
	}
}

// open notes the file's size and links in its node, so that it needs no stat.
func (r *reader) open(node *Node) (store.File, error) {
	if err := r.ctx.Err(); err != nil {
		return nil, err
	}
	file, err := r.dir.Open(node.Path)
	if err == nil && !node.described {
		node.describe(file.Info())
	}
	return file, err
}

// read returns a whole file, or false if it is absent or cannot be had.
func (r *reader) read(node *Node, limit int64) ([]byte, bool) {
	return r.readWith(node, limit, r.readWhole)
}

// admit waits for a place among the objects with large files, if a file is one. The
// place is held until leave.
func (r *reader) admit(file store.File) {
	if r.inObject && !r.admitted && file.Info().Size > LargeInventory {
		r.large <- struct{}{}
		r.admitted = true
	}
}

func (r *reader) leave() {
	if r.admitted {
		<-r.large
	}
}

func (r *reader) readWhole(file store.File) ([]byte, error) {
	r.admit(file)
	return readAll(file, make([]byte, 0, file.Info().Size+1))
}

func (r *reader) readWith(node *Node, limit int64, read func(store.File) ([]byte, error)) ([]byte, bool) {
	if !node.IsFile() {
		return nil, false
	}
	file, err := r.open(node)
	if err != nil {
		r.fail(node, err)
		return nil, false
	}
	defer file.Close()
	if size := file.Info().Size; size > limit {
		r.fail(node, store.Because(store.ErrLimit, fmt.Sprintf("it has %s bytes, and the limit is %s", humanize.Comma(size), humanize.IBytes(uint64(limit)))))
		return nil, false
	}
	data, err := read(file)
	if err == nil && cause.IsLFSPointer(data) {
		err = ErrLFSPointer
	}
	if err != nil {
		r.fail(node, err)
	}
	// Damaged bytes are judged too, if all of them came, since that shows what the damage is.
	return data, err == nil || errors.Is(err, store.ErrDamaged) && int64(len(data)) == file.Info().Size
}

// readAll appends the rest of a file to a buffer that has room for one byte
// more, which is where the end of the file shows.
func readAll(file io.Reader, buffer []byte) ([]byte, error) {
	buffer, err := fill(file, buffer)
	if err == nil && len(buffer) == cap(buffer) {
		return nil, store.ErrChanged
	}
	return buffer, err
}

// fill appends to a buffer until it is full or the file ends.
func fill(file io.Reader, buffer []byte) ([]byte, error) {
	for len(buffer) < cap(buffer) {
		n, err := file.Read(buffer[len(buffer):cap(buffer)])
		buffer = buffer[:len(buffer)+n]
		if err == io.EOF { // a wrapped EOF is a read that broke off
			break
		}
		if err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

// ShortFile is a file that should hold one line, such as a declaration.
type ShortFile struct {
	*Node
	// Text is the start of the file: all of it, unless it is absurdly long.
	Text []byte
	// Read is false if the file is unreadable, or is a link or the like.
	Read bool
}

func (r *reader) readShort(node *Node) ShortFile {
	const longest, unlimited = 4096, 1<<63 - 1
	text, ok := r.readWith(node, unlimited, func(file store.File) ([]byte, error) {
		return fill(file, make([]byte, 0, min(file.Info().Size+1, longest)))
	})
	return ShortFile{Node: node, Text: text, Read: ok}
}
