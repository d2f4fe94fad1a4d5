package layers

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
)

var (
	errMoved   = fmt.Errorf("the layer %w", store.ErrChanged)
	errVolumes = errors.New("the dmftar archive has several volumes, which cannot be read; unpack it first")
)

// layer is one layer. All but its place is for archives only.
type layer struct {
	place

	// file describes the archive as it was when it was indexed.
	file     store.Info
	index    table
	entries  []archive.Entry
	problems []archive.Problem
	// outdated is set when the archive is found to be no longer the one that was indexed.
	outdated atomic.Bool
}

func (l *layer) show(path string) string { return l.shown() + "/" + path }

// tableOf returns a table that includes what the layer has at or beneath a path.
func (l *layer) tableOf(ctx context.Context, path string) (table, error) {
	if l.IsArchive() {
		return l.index, nil
	}
	var built tableBuilder
	info, err := l.in.Dir.Stat(slash.Join(l.Path(), path))
	switch {
	case errors.Is(err, fs.ErrNotExist) && path != "":
		return table{}, nil
	case err != nil:
	case info.Kind == store.Directory:
		err = l.addDirectory(ctx, &built, path)
	default:
		built.add(record{path: []byte(path), kind: info.Kind})
	}
	return built.finish(), movedIfAbsent(err)
}

// addDirectory holds no directory open while it descends, so that any depth takes one descriptor.
func (l *layer) addDirectory(ctx context.Context, built *tableBuilder, path string) error {
	dir, err := l.in.Dir.Sub(slash.Join(l.Path(), path))
	var entries []store.Entry
	if err == nil {
		entries, err = dir.List()
		dir.Close()
	}
	if err != nil && path != "" {
		return fmt.Errorf("its directory %s cannot be listed: %w", path, err)
	} else if err != nil {
		return err
	}
	if len(entries) == 0 && path != "" {
		built.add(record{path: []byte(path), kind: store.Directory})
	}
	for _, entry := range entries {
		child := slash.Join(path, entry.Name)
		if entry.Kind != store.Directory {
			built.add(record{path: []byte(child), kind: entry.Kind})
		} else if err := l.addDirectory(ctx, built, child); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// indexArchive reads the headers of the layer's archive.
func (l *layer) indexArchive(ctx context.Context, reader *archive.Reader) error {
	isDMF := l.suffix == dmftarSuffix
	if isDMF {
		if _, err := l.in.Dir.Stat(l.String() + "/0001"); err == nil {
			return errVolumes
		}
	}
	entries, problems, err := reader.Scan(ctx, l.shown())
	if err != nil {
		return err
	}
	var built tableBuilder
	l.entries = make([]archive.Entry, 0, len(entries.Items()))
	for _, item := range entries.Items() {
		if isDMF && strings.HasPrefix(item.Path, "dmftar-cache.") { // dmftar packs its own working directory too
			continue
		}
		built.add(record{path: []byte(item.Path), kind: item.Kind, entry: len(l.entries)})
		l.entries = append(l.entries, item.Value)
	}
	l.index = built.finish()
	for _, problem := range problems {
		l.problems = append(l.problems, archive.Problem{Name: l.show(problem.Name), Err: problem.Err})
	}
	return nil
}

// openArchive opens the layer's archive for the first time, or again.
func (l *layer) openArchive(ctx context.Context) (_ *archive.Reader, cost int, _ error) {
	file, err := archive.OpenFile(ctx, l.in.Dir, l.Path())
	if err != nil && l.file == (store.Info{}) {
		return nil, 0, err
	} else if err != nil {
		return nil, 0, movedIfAbsent(err)
	}
	if info := file.Info(); l.file == (store.Info{}) {
		l.file = info
	} else if info.Size != l.file.Size || info.Stamp != l.file.Stamp {
		file.Close()
		return nil, 0, errMoved
	}
	if !l.in.Remote {
		cost = 1
	}
	return archive.NewReader(file), cost, nil
}

// note passes on an error from reading the archive.
func (l *layer) note(err error) error {
	if errors.Is(err, store.ErrChanged) {
		l.outdated.Store(true)
	}
	return err
}

// movedIfAbsent is for what was seen in a layer. If it is gone, the layer was closed or archived.
func movedIfAbsent(err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return errMoved
	}
	return err
}
