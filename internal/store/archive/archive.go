package archive

import (
	"context"
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/tree"
)

// Archive is the top directory of an open archive.
type Archive struct {
	store.Dir
	reader   *Reader
	problems []Problem
	cost     int64
}

// Problem is an entry that had to be left out, or whose name is in doubt.
type Problem struct {
	Name string
	Err  error
}

var errTruncated = fmt.Errorf("%w: the archive is cut short", store.ErrDamaged)

// Open reads the index of the archive at a path. Its format goes by name, which differs from the
// path if the user named a link. Errors leave the path out.
func Open(ctx context.Context, dir store.Dir, path, name string) (*Archive, error) {
	file, err := OpenFile(ctx, dir, path)
	if err == nil && !isZip(name) {
		file, err = gunzipped(ctx, file)
	}
	if err != nil {
		return nil, err
	}
	reader := NewReader(file)
	entries, problems, err := reader.Scan(ctx, name)
	if err != nil {
		reader.Close()
		return nil, err
	}
	const bytesPerEntry = 200
	opened := &Archive{entries.Dir(files{reader}), reader, problems, int64(len(entries.Items())) * bytesPerEntry}
	if _, copied := file.(temporary); copied {
		opened.cost += file.Info().Size
	}
	return opened, nil
}

// Scan reads the index of the archive, whose name says which format it has.
func (r *Reader) Scan(ctx context.Context, name string) (*tree.Tree[Entry], []Problem, error) {
	scan := scanTar
	if isZip(name) {
		scan = scanZip
	}
	found, err := scan(ctx, r)
	if err != nil {
		return nil, nil, r.explainFailedScan(name, err)
	}
	entries, problems := found.build()
	debuglog.From(ctx).Debug("indexed an archive", "archive", name, "bytes", r.size,
		"entries", len(entries.Items()), "skipped", len(problems))
	return entries, problems, nil
}

// Problems returns the entries that were left out, sorted by name.
func (a *Archive) Problems() []Problem { return a.problems }

// Cost estimates the bytes of memory and of temporary files that the archive holds while it is open.
func (a *Archive) Cost() int64 { return a.cost }

// Close releases the archive, and with it every directory and file that came from it.
func (a *Archive) Close() error { return a.reader.Close() }

// files gives a tree the content of its entries.
type files struct{ reader *Reader }

func (files) Stat(item tree.Item[Entry]) (store.Info, error) { return item.Value.Info(item.Kind), nil }

func (f files) Open(item tree.Item[Entry]) (store.File, error) { return f.reader.Open(item.Value) }
