package s3

import (
	"cmp"
	"errors"
	"io/fs"
	"math"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// everything is the number of keys at which a listing never stops.
const everything = math.MaxInt

// listing is the answer to a query, or the start of it. It never changes.
type listing struct {
	query
	started uint64 // by the clock of the cache, before the first request
	count   int
	last    string // the last key
	whole   bool   // it has the last page
	ordered bool   // every key came after the one before

	tree *tree.Tree[version] // of paths from prefix
	// entries is the directory of a shallow listing. Its tree then holds only
	// the files, since a flat layout puts millions of directories here.
	entries []store.Entry
}

// list follows the pages until it has enough keys. A failed page fails it all.
func (c *client) list(q query, enough int, started uint64) (*listing, error) {
	l := &listing{query: q, started: started, last: q.after, ordered: true}
	var items []tree.Item[version]
	for current, err := range c.pages(q) {
		if err != nil {
			return nil, err
		}
		for _, listed := range current.keys {
			l.ordered, l.last = l.ordered && listed.key > l.last, listed.key
			if item := itemOf(listed.key[len(q.prefix):], listed.version); item.Path != "" {
				items = append(items, item)
			}
		}
		l.count += len(current.keys)
		if l.whole = current.next == nil; l.count >= enough {
			break
		}
	}
	l.tree = buildTree(items)
	if q.shallow {
		l.entries = l.tree.List("")
		isDirectory := func(item tree.Item[version]) bool { return item.Kind == store.Directory }
		l.tree, _ = tree.Build(slices.Clone(slices.DeleteFunc(l.tree.Items(), isDirectory)))
	}
	return l, nil
}

// itemOf places a key. An empty one that ends with a slash marks a folder.
func itemOf(path string, v version) tree.Item[version] {
	item := tree.Item[version]{Value: v}
	if v.size == 0 && (path == "" || strings.HasSuffix(path, "/")) {
		item.Kind = store.Directory
		if path == "" {
			return item
		}
		path = path[:len(path)-1]
	}
	start := 0
	for name := range strings.SplitSeq(path, "/") {
		if !slash.IsName(name) {
			return illegalKey(path[:start], name)
		}
		start += len(name) + 1
	}
	item.Path = strings.Clone(path) // so that the whole key need not stay in memory
	return item
}

// illegalKey stands for keys that no file system could hold, so that they are
// reported as a stray special file and not passed over.
func illegalKey(prefix, name string) tree.Item[version] {
	return tree.Item[version]{Path: prefix + `"` + name + `"`, Kind: store.Special}
}

func buildTree(items []tree.Item[version]) *tree.Tree[version] {
	built, conflicts := tree.Build(items)
	var illegal []tree.Item[version]
	for _, conflict := range conflicts {
		// An empty key with the name of a directory is how older tools mark a folder.
		if path := conflict.Item.Path; errors.Is(conflict.Err, tree.ErrClash) && conflict.Item.Value.size > 0 {
			prefix := asPrefix(parentOf(path))
			illegal = append(illegal, illegalKey(prefix, path[len(prefix):]))
		}
	}
	if len(illegal) > 0 {
		built, _ = tree.Build(append(built.Items(), illegal...))
	}
	return built
}

// covers reports whether the listing has all the entries of the directory at
// prefix. Unless it is shallow, it then has all that is beneath them too.
func (l *listing) covers(prefix string) bool {
	switch {
	case l.shallow:
		return l.whole && prefix == l.prefix
	case !strings.HasPrefix(prefix, l.prefix):
		return false
	case l.whole && l.after == "":
		return true
	case !l.ordered || prefix <= l.after:
		return false
	case !l.whole && (l.last < prefix || strings.HasPrefix(l.last, prefix)):
		return false
	}
	// A part of a listing is never proof that a directory is not there.
	item, found := l.tree.Lookup(l.path(prefix))
	return found && item.Kind == store.Directory
}

// lacks reports whether a listing that covers prefix has no key with it, not even a folder marker.
func (l *listing) lacks(prefix string) bool {
	if prefix == l.prefix {
		return l.count == 0
	}
	_, found := l.tree.Lookup(l.path(prefix))
	return !found
}

// withoutKeylessPrefixes drops the directories that hold no key from the shallow listing of a large
// object, as a listing of all its keys would. An unfinished upload leaves such a prefix for a new
// version. So it asks from the highest name down, and stops at the first that holds a key.
func (c *client) withoutKeylessPrefixes(top, batch *listing) (*listing, error) {
	byNumber := slices.SortedFunc(slices.Values(top.entries), func(a, b store.Entry) int {
		return cmp.Or(cmp.Compare(len(b.Name), len(a.Name)), cmp.Compare(b.Name, a.Name))
	})
	trimmed := *top
	for _, entry := range byNumber {
		prefix := top.prefix + entry.Name + "/"
		holds := entry.Kind != store.Directory || !batch.lacks(prefix)
		if !holds {
			var err error
			if holds, err = c.holdsKeys(prefix); err != nil {
				return nil, err
			}
		}
		if !holds {
			at := slices.Index(trimmed.entries, entry)
			trimmed.entries = slices.Concat(trimmed.entries[:at], trimmed.entries[at+1:])
		} else if entry.Kind == store.Directory && entry.Name[0] == 'v' {
			break
		}
	}
	return &trimmed, nil
}

func (l *listing) path(key string) string { return strings.TrimSuffix(key[len(l.prefix):], "/") }

// list returns the entries of a directory that the listing covers.
func (l *listing) list(prefix string) []store.Entry {
	if l.shallow {
		return l.entries
	}
	return l.tree.List(l.path(prefix))
}

// stat describes a key in a directory that the listing covers.
func (l *listing) stat(key string) (store.Info, error) {
	path := l.path(key)
	item, found := l.tree.Lookup(path)
	if !found {
		item.Kind = store.Directory
		if _, found = slices.BinarySearchFunc(l.entries, path, byName); !found {
			return store.Info{}, fs.ErrNotExist
		}
	}
	if item.Kind != store.Regular {
		return store.Info{Kind: item.Kind}, nil
	}
	return item.Value.info(), nil
}

func byName(entry store.Entry, name string) int { return cmp.Compare(entry.Name, name) }

// isObject reports whether a shallow listing is that of an OCFL object. It only
// decides what is worth listing at once, so a wrong guess changes no answer.
func (l *listing) isObject() bool {
	inventory := false
	for _, file := range l.tree.Items() {
		if declared, ok := strings.CutPrefix(file.Path, "0=ocfl_"); ok {
			return strings.HasPrefix(declared, "object_")
		}
		inventory = inventory || file.Path == "inventory.json"
	}
	return inventory
}
