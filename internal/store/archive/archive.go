// Package archive reads zip and tar files in place, as storage.
package archive

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Archive is the top directory of an open archive.
type Archive struct {
	store.Dir
	file     *os.File
	problems []Problem
}

// Problem is an entry that could not take its place among the others.
type Problem struct {
	Name string
	Err  error
}

var errTruncated = fmt.Errorf("%w: the archive is cut short", store.ErrDamaged)

// Is reports whether name is that of an archive.
func Is(name string) bool {
	return hasSuffix(name, ".zip", ".tar", ".tar.gz", ".tgz")
}

func hasSuffix(name string, suffixes ...string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

// Open reads the index of an archive. It fails unless it can find all the
// entries. Its errors leave the name of the file out.
func Open(ctx context.Context, name string) (*Archive, error) {
	file, err := openRegular(name)
	if err != nil {
		return nil, err
	}
	scan := scanZip
	if !hasSuffix(name, ".zip") {
		scan = scanTar
		if file, err = gunzipped(ctx, file); err != nil {
			return nil, err
		}
	}
	archive, err := load(ctx, file, scan)
	if err != nil {
		file.Close()
	}
	return archive, err
}

// openRegular looks before it opens, since opening a pipe would block.
func openRegular(name string) (*os.File, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, store.WithoutPath(err)
	}
	if !info.Mode().IsRegular() {
		return nil, store.ErrNotRegular
	}
	file, err := os.Open(name)
	return file, store.WithoutPath(err)
}

func load(ctx context.Context, file *os.File, scan func(context.Context, *source) (*index, error)) (*Archive, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, store.WithoutPath(err)
	}
	from := &source{file: file, size: info.Size(), modified: info.ModTime()}
	found, err := scan(ctx, from)
	if err != nil {
		return nil, store.WithoutPath(err)
	}
	entries, problems := found.build()
	return &Archive{Dir: entries.Dir(from), file: file, problems: problems}, nil
}

// Problems returns the entries that were left out, sorted by name.
func (a *Archive) Problems() []Problem { return a.problems }

// Close releases the archive, and with it every directory and file that came from it.
func (a *Archive) Close() error { return a.file.Close() }
