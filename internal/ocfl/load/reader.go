package load

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"sync"

	"github.com/dustin/go-humanize"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Reader reads the files of one tree, and records there what it cannot read.
type Reader struct {
	loader *Loader
	dir    store.Dir
	tree   *ocfl.Tree
	mu     sync.Mutex // guards tree.Failures and kept

	inventories inventoryLoader
	kept        map[*ocfl.Node][]byte // by ReadContent

	shallow  bool // listing stops at the version directories
	inObject bool // many such readers run at once
	hasSlot  bool // in Loader.large
	finished bool
}

// newReader starts a tree with the source's listing.
func (l *Loader) newReader(source ocfl.Source, tree *ocfl.Tree) *Reader {
	r := &Reader{loader: l, dir: source.Dir, tree: tree}
	tree.Top.Kind = store.Directory
	tree.Top.SetListing(source.Entries)
	r.leaveOutGit(source.WorkTreeTop)
	return r
}

// Top returns the directory that all paths are relative to.
func (r *Reader) Top() *ocfl.Node { return &r.tree.Top }

// Context ends when the run is stopped.
func (r *Reader) Context() context.Context { return r.loader.ctx }

// Fail records that a file or directory could not be read. It is safe for concurrent use.
func (r *Reader) Fail(node *ocfl.Node, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !node.Unread {
		r.loader.log.Debug("could not read", "file", node.Path, "error", err)
		node.Unread = true
		r.tree.Failures = append(r.tree.Failures, ocfl.Failure{Node: node, Err: err})
	}
}

// RecoverPanic turns a panic into a failure of node. Defer it in a new goroutine, where the engine cannot recover.
func (r *Reader) RecoverPanic(node *ocfl.Node) {
	if problem := recover(); problem != nil {
		r.Fail(node, fmt.Errorf("reading it crashed, which is a bug in ocfl-lint: %v", problem))
	}
}

// Open opens a file. It notes the size and the links in the node, so that the file needs no stat.
func (r *Reader) Open(node *ocfl.Node) (store.File, error) {
	if err := r.Context().Err(); err != nil {
		return nil, err
	}
	file, err := r.dir.Open(node.Path)
	if err == nil && !node.HasInfo() {
		node.SetInfo(file.Info())
	}
	return file, err
}

// ReadFile returns a whole file, or false if it is absent, unreadable or larger than limit.
func (r *Reader) ReadFile(node *ocfl.Node, limit int64) ([]byte, bool) {
	return r.readWith(node, limit, r.readWhole)
}

// ReadContent returns a whole content file, and keeps the bytes until Finish, so that verifying needs no second read.
// The bytes are not yet verified. An error is not recorded as a failure: verifying then reads the file as usual.
// A file that is larger than limit gives store.ErrLimit. It is safe for concurrent use on different files.
func (r *Reader) ReadContent(node *ocfl.Node, limit int64) ([]byte, error) {
	r.mu.Lock()
	data, ok := r.kept[node]
	r.mu.Unlock()
	if ok {
		return data, nil
	}
	if !node.IsFile() {
		return nil, fs.ErrNotExist
	}
	file, err := r.openWithin(node, limit)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if data, err = readAll(file, make([]byte, 0, file.Info().Size+1)); err != nil {
		return nil, err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.kept == nil {
		r.kept = map[*ocfl.Node][]byte{}
	}
	r.kept[node] = data
	return data, nil
}

// Kept returns the bytes that ReadContent has kept of a file, or nil.
func (r *Reader) Kept(node *ocfl.Node) []byte { return r.kept[node] }

// HasKept reports whether ReadContent has kept any file.
func (r *Reader) HasKept() bool { return len(r.kept) > 0 }

// ReadShort reads the start of a file that should have only one line.
func (r *Reader) ReadShort(node *ocfl.Node) ocfl.ShortFile {
	const longest, unlimited = 4096, 1<<63 - 1
	text, ok := r.readWith(node, unlimited, func(file store.File) ([]byte, error) {
		return ocfl.Fill(file, make([]byte, 0, min(file.Info().Size+1, longest)))
	})
	return ocfl.ShortFile{Node: node, Text: text, Read: ok}
}

// Finish completes the model, and must come before its checks. It may be called more than once.
func (r *Reader) Finish() {
	if r.finished {
		return
	}
	r.finished, r.kept = true, nil
	defer r.releaseSlot()
	r.WaitForSidecars()
	// A hard link shows in no listing, so each file that was never opened needs a stat.
	for node := range r.Top().Descendants() {
		if !node.IsFile() || node.HasInfo() || node.Unread || r.Context().Err() != nil {
			continue
		}
		if info, err := r.dir.Stat(node.Path); err != nil {
			r.Fail(node, err)
		} else {
			node.SetInfo(info)
		}
	}
	slices.SortStableFunc(r.tree.Failures, func(a, b ocfl.Failure) int { return cmp.Compare(a.Node.Path, b.Node.Path) })
}

// list lists a directory and all directories beneath it.
func (r *Reader) list(node *ocfl.Node, depth int) {
	if !node.IsDir() || node.Unread || r.shallow && depth > 1 {
		return
	}
	if !node.HasListing() {
		if err := r.Context().Err(); err != nil {
			r.Fail(node, err)
			return
		}
		if depth > ocfl.MaxDirectoryDepth {
			r.Fail(node, ocfl.ErrTooDeep)
			return
		}
		entries, err := ocfl.List(r.dir, node.Path)
		if err != nil {
			r.Fail(node, err)
			return
		}
		node.SetListing(entries)
	}
	for child := range node.Entries() {
		r.list(child, depth+1)
	}
}

// takeSlot waits for a slot in Loader.large, if the file is large. The reader keeps it until releaseSlot.
func (r *Reader) takeSlot(file store.File) {
	if r.inObject && !r.hasSlot && file.Info().Size > ocfl.LargeInventory {
		r.loader.large <- struct{}{}
		r.hasSlot = true
	}
}

func (r *Reader) releaseSlot() {
	if r.hasSlot {
		r.hasSlot = false
		<-r.loader.large
	}
}

func (r *Reader) readWhole(file store.File) ([]byte, error) {
	r.takeSlot(file)
	return readAll(file, make([]byte, 0, file.Info().Size+1))
}

// openWithin refuses a file that is larger than limit.
func (r *Reader) openWithin(node *ocfl.Node, limit int64) (store.File, error) {
	file, err := r.Open(node)
	if err != nil || file.Info().Size <= limit {
		return file, err
	}
	defer file.Close()
	size, most := humanize.Comma(file.Info().Size), humanize.IBytes(uint64(limit))
	return nil, store.Because(store.ErrLimit, fmt.Sprintf("it has %s bytes, and the limit is %s", size, most))
}

func (r *Reader) readWith(node *ocfl.Node, limit int64, read func(store.File) ([]byte, error)) ([]byte, bool) {
	if !node.IsFile() {
		return nil, false
	}
	file, err := r.openWithin(node, limit)
	if err != nil {
		r.Fail(node, err)
		return nil, false
	}
	defer file.Close()
	data, err := read(file)
	if err == nil && cause.IsLFSPointer(data) {
		err = ocfl.ErrLFSPointer
	}
	if err != nil {
		r.Fail(node, err)
	}
	// Damaged bytes are checked too, if all of them arrived, because that shows what the damage is.
	return data, err == nil || errors.Is(err, store.ErrDamaged) && int64(len(data)) == file.Info().Size
}

// readAll appends the rest of a file to a buffer. The buffer must have room for one byte more than the file should
// have, which shows whether the file has grown.
func readAll(file store.File, buffer []byte) ([]byte, error) {
	buffer, err := ocfl.Fill(file, buffer)
	if err == nil && len(buffer) == cap(buffer) {
		return nil, store.ErrChanged
	}
	return buffer, err
}
