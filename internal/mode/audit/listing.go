package audit

import (
	"errors"
	"fmt"
	"hash"
	"hash/fnv"
	"io"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/pack"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// noListing is the listing of an object that could not be listed. Any real one differs from it.
const noListing = -1

// hashTop hashes the names in an object's directory. It is never zero.
func hashTop(entries []store.Entry) int64 {
	h := fnv.New64a()
	var buffer [64]byte
	for _, entry := range entries {
		h.Write(append(pack.AppendText(buffer[:0], entry.Name), byte(entry.Kind)))
	}
	return int64(h.Sum64()>>1 | 1)
}

// hashListing hashes all that a repair could change without a new version: where an object is, and the names, sizes
// and times of its files and of its root's own files. readable says whether its unread files can now be opened.
func (c *storeCopy) hashListing(n engine.Node, source ocfl.Source, readable bool) int64 {
	h := fnv.New64a()
	h.Write(pack.AppendText(nil, n.Key))
	if readable {
		h.Write([]byte{1})
	}
	if n.Root != nil {
		fmt.Fprintln(h, c.scan.hashRoot(n.Root))
	}
	hashEntries(h, source.Dir, source.Entries, 0)
	return int64(h.Sum64()>>1 | 1)
}

// hashRootFiles hashes the files of a root that the checks of its objects depend on.
func hashRootFiles(root *engine.Root) uint64 {
	h := fnv.New64a()
	if source, err := root.Node.Open(); err == nil {
		defer source.Close()
		hashEntries(h, source.Dir, slices.DeleteFunc(slices.Clone(source.Entries), func(entry store.Entry) bool {
			return entry.Name != ocfl.ExtensionsName && entry.Name != ocfl.LayoutFileName
		}), 0)
	}
	return h.Sum64()
}

// hashEntries leaves out the times of directories, which a bucket does not have, and what it cannot read.
func hashEntries(h hash.Hash64, dir store.Dir, entries []store.Entry, depth int) {
	for _, entry := range entries {
		h.Write(append(pack.AppendText(pack.AppendNumber(nil, depth), entry.Name), byte(entry.Kind)))
		if entry.Kind != store.Directory {
			if info, err := dir.Stat(entry.Name); err == nil {
				fmt.Fprintln(h, info.Size, info.Stamp, info.Modified)
			}
		} else if depth < ocfl.MaxDirectoryDepth {
			if sub, err := ocfl.OpenSource(dir, entry.Name); err == nil {
				hashEntries(h, sub.Dir, sub.Entries, depth+1)
				sub.Close()
			}
		}
	}
}

// unreadPaths returns the sorted paths of the faults that mean "not checked".
func (fs faults) unreadPaths() (paths []string) {
	for _, f := range fs.with(isUnchecked) {
		paths = append(paths, f.path)
	}
	return sortedSet(paths)
}

// canOpen reports whether the first few of some files can be read, which no name, size or time shows.
func canOpen(dir store.Dir, paths []string) bool {
	const tried = 8
	return !slices.ContainsFunc(paths[:min(len(paths), tried)], func(path string) bool {
		if path == "" {
			return false
		}
		if info, err := dir.Stat(path); err != nil || info.Kind != store.Regular {
			return err != nil
		}
		file, err := dir.Open(path)
		if err != nil {
			return true
		}
		defer file.Close()
		_, err = file.Read(make([]byte, 1))
		return err != nil && !errors.Is(err, io.EOF)
	})
}
