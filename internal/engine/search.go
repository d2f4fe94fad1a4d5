package engine

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/store/layers"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// searchedDir is a directory that is no store, and is searched for stores.
type searchedDir struct {
	entries []store.Entry
	// SearchedDir is completed as the outcomes of its entries are delivered.
	check.SearchedDir
	// foundBefore is the run's count when the directory's own outcome was delivered.
	foundBefore int
}

// search looks for stores beneath a directory that is not OCFL itself.
func (r *Run) search(n Node, source ocfl.Source) (*Outcome, steps) {
	r.Log.Debug("searching a directory, because it is no storage root or object", "path", n.Shown())
	dir := &searchedDir{entries: source.Entries}
	o := &Outcome{Node: n}
	if !slices.ContainsFunc(source.Entries, isData) {
		o.Kind = EmptyDirectory
	}
	layersAddress := target.FindLayers(r.Context, n.Site(), source.Entries)
	if layersAddress != "" {
		o = r.unread(n, &store.LayersError{Address: layersAddress})
	}
	o.complete = func(o *Outcome) error {
		dir.foundBefore = r.found
		if layersAddress != "" && slices.Contains(r.reportedLayers, layersAddress) {
			o.Batch, o.Findings = nil, nil // the store's other directory has the finding
		} else if layersAddress != "" {
			r.reportedLayers = append(r.reportedLayers, layersAddress)
		}
		return nil
	}
	end := &Outcome{Node: n, Kind: SearchEnd, complete: func(end *Outcome) error {
		r.endSearch(end, dir)
		return nil
	}}
	return o, chain(dir.steps(n, layersAddress != ""), ready(end))
}

// steps yields the subdirectories and the archives that are in scope.
func (dir *searchedDir) steps(n Node, skipLayers bool) steps {
	rest := dir.entries
	return func() (step, bool) {
		for len(rest) > 0 {
			entry := rest[0]
			rest = rest[1:]
			isArchive := entry.Kind == store.Regular && archive.Is(entry.Name) && cause.OfStray(entry.Name) == ""
			if !isArchive && entry.Kind != store.Directory || entry.Name == ".git" {
				continue
			}
			child := n.child(entry.Name)
			child.searchedIn, child.isArchive = dir, isArchive
			name, _ := layers.ParseName(entry)
			if child.Wanted != nil && child.Selected != nil && (!skipLayers || name.ID == "") {
				return step{node: child}, true
			}
		}
		return step{}, false
	}
}

// note keeps what the rules of a search need of an entry's outcome.
func (dir *searchedDir) note(o *Outcome) {
	name := o.Site().Name()
	switch {
	case o.Kind == RootStart:
		dir.HoldsRoot = true
	case o.Kind == UnopenedArchive:
		dir.UnopenedArchives = append(dir.UnopenedArchives, name)
	case o.Kind == EmptyDirectory && !o.Wanted.Required && cause.OfStray(name) == "" && name[0] != '.':
		dir.EmptyDirectories = append(dir.EmptyDirectories, name)
	}
}

// endSearch reports what a search left out, and that it found nothing where the user expected a store.
func (r *Run) endSearch(end *Outcome, dir *searchedDir) {
	batch := end.NewBatch()
	if r.incremental {
		dir.EmptyDirectories = nil // git knows no empty directories, only placeholders
	}
	dir.InArchive = len(dir.UnopenedArchives) > 0 && end.Site().InArchive()
	r.Checks.Search.Run(&dir.SearchedDir, &batch.Reporter)
	if end.Unseen = end.Wanted.Required && !r.incremental && r.found == dir.foundBefore; end.Unseen {
		if !r.checkDefinitions(end, batch) {
			r.Checks.NoStore.Run(check.DirWithoutStore{Empty: len(dir.entries) == 0}, &batch.Reporter)
		}
	}
	if len(batch.Faults) > 0 {
		end.Batch = batch
		r.applyPolicy(end)
	}
}

// isData is false for what a mount point may hold when nothing is mounted.
func isData(entry store.Entry) bool {
	return cause.OfStray(entry.Name) == "" && (entry.Kind == store.Directory || !strings.HasPrefix(entry.Name, "."))
}
