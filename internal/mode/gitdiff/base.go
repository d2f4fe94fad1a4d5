package gitdiff

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// base is a commit to compare with, and those of its objects that have changed.
type base struct {
	commit string
	// name is what findings call it.
	name string
	// changes lead from it to the files that are checked. The relevant ones choose the objects.
	changes, relevant git.Changes

	objects []*knownObject
	byPath  map[string]*knownObject
	moves   history.Moves[*knownObject]
}

// knownObject is an object as a base has it.
type knownObject struct {
	engine.Node
	id     string
	record *history.Record
	// err says why it could not be read.
	err error
	// outside is true if it lay outside the user's paths, and was read only because it may have moved into them.
	outside bool
	// found is set on delivery, when an object is paired with it.
	found bool
}

// inventoryWas reports whether the root inventory of an object was changed in one of these ways.
func (b *base) inventoryWas(object string, actions ...git.Action) bool {
	return b.archiveWas(object, actions...) || slices.ContainsFunc(inventoryNames, func(name string) bool {
		return b.changes.Has(slash.Join(object, name), actions...)
	})
}

// archiveWas reports whether an object lies in an archive that was changed in one of these ways.
func (b *base) archiveWas(object string, actions ...git.Action) bool {
	return slices.ContainsFunc(append(slash.Ancestors(object), object), func(file string) bool {
		return archive.Is(file) && b.changes.Has(file, actions...)
	})
}

// readBase reads the objects of a base in which files were changed or deleted.
func (g *gitRun) readBase(b *base) error {
	touched := scopeOf(filter(b.relevant, func(c git.Change) bool { return c.Action != git.Added }))
	if touched == nil {
		return nil
	}
	top, err := g.repo.Tree(b.commit)
	if err != nil {
		return err
	}
	volume := g.addVolume("git "+b.commit, &target.Volume{Top: top})
	locator := g.run.Locator()
	var targets []*target.Target
	for _, site := range g.sites {
		site.Volume = volume
		if found, err := locateIfThere(locator, site); err == nil && found != nil && found.File == "" {
			targets = append(targets, found)
		}
	}
	b.byPath = map[string]*knownObject{}
	if err := g.scanBase(b, engine.OpenStarts(targets, touched), false); err != nil {
		return err
	}
	if moved := g.movedFromOutside(b); moved != nil {
		whole := &target.Target{Site: target.Site{Volume: volume, Shown: g.shown("")}, Scope: target.Everything}
		return g.scanBase(b, engine.OpenStarts([]*target.Target{whole}, moved), true)
	}
	return nil
}

func (g *gitRun) scanBase(b *base, starts []*engine.Start, outside bool) error {
	defer engine.CloseStarts(starts)
	return g.run.Scan(engine.Tops(starts), engine.Scan{
		Object: func(n engine.Node, source ocfl.Source) func() error {
			object := g.run.Loader.Inventories(source)
			known := &knownObject{Node: n, id: object.ID, record: history.Of(object), outside: outside}
			if len(object.Failures) > 0 {
				known.err = object.Failures[0].Err
			}
			left := g.hasLeft(b, known)
			return func() error { g.remember(b, known, left); return nil }
		},
		Observe: func(o *engine.Outcome) error {
			if o.Kind == engine.RootStart {
				g.keepAsRoot(o.Path())
			}
			if failure := o.ReadFailure(); failure != nil && o.Unseen {
				return fmt.Errorf("%s cannot be read at %s: %s", b.name, o.Shown(), failure.Message)
			}
			return nil
		},
	})
}

func (g *gitRun) remember(b *base, known *knownObject, left bool) {
	if b.byPath[known.Path()] != nil || known.outside && !left {
		return
	}
	b.objects, b.byPath[known.Path()] = append(b.objects, known), known
	if left {
		b.moves.Depart(known.id, known.record, known)
	}
	if known.outside && known.id == "" && known.err != nil {
		g.gaps.addObject(known.Shown(), fmt.Sprintf("it may have moved, and %s cannot be read: %v", b.name, known.err))
	}
}

// hasLeft reports whether an object's inventory was deleted, or now has another id.
func (g *gitRun) hasLeft(b *base, known *knownObject) bool {
	if !b.inventoryWas(known.Path(), git.Modified) {
		return b.inventoryWas(known.Path(), git.Deleted)
	}
	id := g.idAt(known.Path())
	return id != known.id && (id != "" || b.archiveWas(known.Path(), git.Modified))
}

// idAt returns the id of the object that is now at a path, or "".
func (g *gitRun) idAt(path string) string {
	source, err := ocfl.OpenSource(g.volume.Top, path)
	if err != nil {
		return ""
	}
	defer source.Close()
	id, _ := g.run.Loader.ID(source)
	return id
}

// keepAsRoot has a root of the base checked as a root, so that the loss of its declaration is seen.
func (g *gitRun) keepAsRoot(root string) {
	for _, s := range g.run.Starts {
		if s.Err != nil || !slash.Within(s.Path, root) {
			continue
		}
		if key := slash.Rel(s.Path, root); s.Scope.At(key).Whole() && s.Scope.At(key).Role == detect.Plain {
			s.Scope.Add(key).Role = detect.Root
		}
	}
}
