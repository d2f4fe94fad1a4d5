package layers

import (
	"bytes"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

func (d *dir) Refresh() {
	places, err := d.stack.findAgain()
	now := view{err: err}
	if err == nil {
		now, _ = d.stack.load(places, d.path)
	}
	if !sameBeneath(d.viewOf(d.path), now, d.path) {
		d.stack.refreshed.add(d.path, now)
		debuglog.From(d.stack.ctx).Debug("the layers have changed", "beneath", d.path, "error", now.err)
	}
}

// sameBeneath reports whether two views take the same paths beneath dir from the same layers.
func sameBeneath(a, b view, dir string) bool {
	x, y := a.at(dir), b.at(dir)
	for x.within(dir) && y.within(dir) {
		if !bytes.Equal(x.path, y.path) || x.kind != y.kind || a.layers[x.layer] != b.layers[y.layer] {
			return false
		}
		x.next()
		y.next()
	}
	return x.within(dir) == y.within(dir) && a.err == nil && b.err == nil
}

// refreshed holds the views of the directories that Refresh found to be changed.
type refreshed struct {
	mu     sync.RWMutex
	byPath map[string]numberedView
	count  int
	// layers is the last list of layers, which most views can share.
	layers []*layer
}

type numberedView struct {
	view
	number int
}

func (r *refreshed) add(path string, v view) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.byPath == nil {
		r.byPath = map[string]numberedView{}
	}
	if slices.Equal(v.layers, r.layers) {
		v.layers = r.layers
	}
	r.count++
	r.byPath[path], r.layers = numberedView{v, r.count}, v.layers
}

// find returns the newest view of a path or of a directory above it.
func (r *refreshed) find(path string) (view, bool) {
	r.mu.RLock()
	defer r.mu.RUnlock()
	var newest numberedView
	for more := r.count > 0; more; path, more = slash.Parent(path), path != "" {
		if v := r.byPath[path]; v.number > newest.number {
			newest = v
		}
	}
	return newest.view, newest.number > 0
}
