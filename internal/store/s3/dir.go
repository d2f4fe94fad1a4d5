package s3

import (
	"errors"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// dir is a prefix. Once listed it holds on to its listing, so an object that is
// being checked never depends on what the cache keeps.
type dir struct {
	*shared
	parent *dir
	prefix string

	held      atomic.Pointer[listing]
	refreshed atomic.Uint64 // by the clock of the cache
	fetching  sync.Mutex    // so that callers at the same time share one listing
}

func (d *dir) Sub(path string) (store.Dir, error) {
	if !slash.LeadsDown(path) {
		return nil, fs.ErrInvalid
	}
	sub := &dir{shared: d.shared, parent: d, prefix: d.prefix + path + "/"}
	sub.refreshed.Store(d.refreshes.last(sub.prefix))
	return sub, nil
}

func (d *dir) List() ([]store.Entry, error) {
	d.fetching.Lock()
	defer d.fetching.Unlock()
	l, err := d.holding(d.prefix)
	if l == nil && err == nil {
		l, err = d.fetch()
	}
	if err != nil {
		return nil, err
	}
	d.held.Store(l)
	if l.lacks(d.prefix) {
		d.keyless.Store(d.prefix, true)
	} else {
		d.keyless.Delete(d.prefix)
	}
	return l.list(d.prefix), nil
}

// fetch lists all that is beneath the directory if that fits in a batch, and
// otherwise only its own entries.
func (d *dir) fetch() (batch *listing, err error) {
	since := d.since()
	if batch = d.cachedDeep(since, d.prefix); batch == nil && since == 0 {
		batch = d.sharedBatch(d.prefix)
	}
	if batch == nil {
		if batch, err = d.list(query{prefix: d.prefix}, d.client.tuning.batch); err != nil {
			return nil, err
		}
	}
	if batch.covers(d.prefix) {
		return batch, nil
	}
	own := d.cached(since, d.prefix)
	if own == nil {
		if own, err = d.list(query{prefix: d.prefix, shallow: true}, everything); err != nil {
			return nil, err
		}
	}
	if own.isObject() {
		return d.client.withoutKeylessPrefixes(own, batch)
	}
	if batch.ordered {
		d.batches.add(d.prefix)
	}
	return own, nil
}

// Stat does not find a directory that was listed and had no key, although the listing of its parent
// may name it. Servers name the prefixes of unfinished uploads and of deleted keys in that way.
func (d *dir) Stat(path string) (store.Info, error) {
	if !slash.LeadsDown(path) {
		return store.Info{}, fs.ErrInvalid
	}
	key := d.prefix + path
	if d.leadsToNamed(key + "/") {
		return store.Info{Kind: store.Directory}, nil
	}
	if slices.Contains(d.absent, key) {
		return store.Info{}, fs.ErrNotExist
	}
	prefix := asPrefix(parentOf(key))
	l, err := d.holding(prefix)
	if l == nil && err == nil {
		l, err = d.firstPage(prefix)
	}
	// A root that may not be listed must still be found, or its objects would pass without it.
	isDeclaration := strings.HasPrefix(key[len(prefix):], "0=ocfl_1")
	if errors.Is(err, fs.ErrPermission) && d.leadsToNamed(prefix) && isDeclaration {
		if file, refused := d.download(key, nil); refused == nil {
			defer file.Close()
			return file.Info(), nil
		}
	}
	if err != nil {
		return store.Info{}, err
	}
	if !l.covers(prefix) {
		return d.client.find(key)
	}
	info, err := l.stat(key)
	if _, keyless := d.keyless.Load(key + "/"); keyless && info.Kind == store.Directory {
		return store.Info{}, fs.ErrNotExist
	}
	return info, err
}

// firstPage lists the start of a directory, which for most is all of it.
func (d *dir) firstPage(prefix string) (*listing, error) {
	q := query{prefix: prefix, shallow: true}
	if l := d.cache.find(d.since(), func(l *listing) bool { return l.covers(prefix) || l.query == q }); l != nil {
		return l, nil
	}
	if denied, ok := d.denied.Load(prefix); ok {
		return nil, denied.(error)
	}
	l, err := d.list(q, 1)
	if errors.Is(err, fs.ErrPermission) && d.leadsToNamed(prefix) {
		d.denied.Store(prefix, err)
	}
	return l, err
}

// Open asks for no listing, but uses one that is at hand.
func (d *dir) Open(path string) (store.File, error) {
	if !slash.LeadsDown(path) {
		return nil, fs.ErrInvalid
	}
	key := d.prefix + path
	l := d.known(asPrefix(parentOf(key)))
	if l == nil {
		file, err := d.download(key, nil)
		if errors.Is(err, errNoSuchKey) {
			return nil, fs.ErrNotExist
		}
		return file, err
	}
	info, err := l.stat(key)
	if err != nil {
		return nil, err
	}
	if info.Kind != store.Regular {
		return nil, store.ErrNotRegular
	}
	return d.download(key, versionOf(info))
}

func (d *dir) Refresh() {
	now := d.cache.tick()
	d.refreshed.Store(now)
	d.refreshes.add(d.prefix, now)
}

func (*dir) Close() error { return nil }

// since returns when this directory or one above it was last refreshed.
func (d *dir) since() (since uint64) {
	for ; d != nil; d = d.parent {
		since = max(since, d.refreshed.Load())
	}
	return since
}

// known returns a listing that covers prefix, if there is one to be had without a request.
func (d *dir) known(prefix string) *listing {
	since := d.since()
	if l := d.heldFor(prefix, since); l != nil {
		return l
	}
	return d.cached(since, prefix)
}

func (d *dir) heldFor(prefix string, since uint64) *listing {
	for ; d != nil; d = d.parent {
		if l := d.held.Load(); l != nil && l.started > since && l.covers(prefix) {
			return l
		}
	}
	return nil
}

// holding is heldFor, except inside an object that was too large for a batch.
// The first look inside that lists all of it, since all will be wanted.
func (d *dir) holding(prefix string) (*listing, error) {
	since := d.since()
	for above := d; above != nil; above = above.parent {
		l := above.held.Load()
		if l != nil && l.started > since && l.covers(prefix) {
			return l, nil
		}
		if l != nil && l.shallow && above.prefix != prefix && l.isObject() {
			return above.fetchAll(since)
		}
	}
	return nil, nil
}

func (d *dir) fetchAll(since uint64) (*listing, error) {
	d.fetching.Lock()
	defer d.fetching.Unlock()
	if l := d.held.Load(); !l.shallow && l.started > since {
		return l, nil
	}
	l, err := d.list(query{prefix: d.prefix}, everything)
	if err == nil {
		d.held.Store(l)
	}
	return l, err
}
