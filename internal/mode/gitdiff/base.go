package gitdiff

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// base holds the objects of git's base commit that a change touches. Its methods take nil for none.
type base struct {
	objects []*knownObject
	byPath  map[string]*knownObject
	// leavers are, by id, the objects whose inventory was deleted or changed: they may have moved.
	leavers map[string][]*knownObject
	// unseen are the paths beneath which the run did not look.
	unseen target.Scope
}

// knownObject is an object as the base has it.
type knownObject struct {
	engine.Node
	id     string
	record *history.Record
	// err says why it could not be read.
	err   error
	found bool
}

const (
	baseWitness = "git's base"
	baseRemedy  = "if that was meant, ignore this code for the object in .ocfl-lint.yaml, with the reason"
)

// readBase walks the base commit along the paths that were changed or deleted.
func (c *gitRun) readBase(present []*engine.Start) error {
	touched := c.scope(func(change git.Change) bool { return change.Action != git.Added })
	if c.commit == "" || touched == nil {
		return nil
	}
	top, err := c.repo.Tree(c.commit)
	if err != nil {
		return err
	}
	volume := c.run.Volumes.Add("git base", &target.Volume{Top: top, Name: filepath.Base(c.repo.Top), WorkTree: true})
	locator := c.run.Locator()
	var targets []*target.Target
	for _, site := range c.paths {
		site.Volume = volume
		if found, err := locateIfThere(locator, site); err == nil && found != nil && found.File == "" {
			targets = append(targets, found)
		}
	}
	starts := engine.OpenStarts(targets, touched)
	defer engine.CloseStarts(starts)
	b := &base{byPath: map[string]*knownObject{}, leavers: map[string][]*knownObject{}}
	c.base = b
	return c.run.Scan(engine.Tops(starts), engine.Scan{
		Object: c.remember,
		Observe: func(o *engine.Outcome) error {
			if o.Kind == engine.RootStart {
				keepAsRoot(present, o.Path())
			}
			if failure := o.ReadFailure(); failure != nil && o.Unseen {
				return fmt.Errorf("git's base cannot be read at %s: %s", o.Shown(), failure.Message)
			}
			return nil
		},
	})
}

// keepAsRoot has a root of the base judged as one, so that the loss of its declaration shows.
func keepAsRoot(present []*engine.Start, root string) {
	for _, s := range present {
		if s.Err != nil || !slash.Within(s.Path, root) {
			continue
		}
		if key := slash.Rel(s.Path, root); s.Scope.At(key).Whole() && s.Scope.At(key).Role == detect.Plain {
			s.Scope.Add(key).Role = detect.Root
		}
	}
}

func (c *gitRun) remember(n engine.Node, source ocfl.Source) func() error {
	object := c.run.Loader.Inventories(source)
	known := &knownObject{Node: n, id: object.ID, record: history.Of(object)}
	if len(object.Failures) > 0 {
		known.err = object.Failures[0].Err
	}
	return func() error {
		b := c.base
		b.objects, b.byPath[known.Path()] = append(b.objects, known), known
		if known.id != "" && c.inventoryWas(n, git.Deleted, git.Modified) {
			b.leavers[known.id] = append(b.leavers[known.id], known)
		}
		return nil
	}
}

// earlier returns the object of the base that the one at a node goes on from. It
// follows a move by the id, which several stores may hold.
func (c *gitRun) earlier(n engine.Node, id string, observed *history.Record) *knownObject {
	if known := c.base.byPath[n.Path()]; known != nil && (known.id == id || known.id == "" || id == "") {
		return known
	}
	leavers := slices.DeleteFunc(slices.Clone(c.base.leavers[id]), c.stayed)
	if len(leavers) == 0 || !c.inventoryWas(n, git.Added, git.Modified) {
		return nil
	}
	return leavers[max(0, slices.IndexFunc(leavers, func(known *knownObject) bool {
		return !history.Compare(known.record, observed).Contradicts()
	}))]
}

// stayed reports whether an object of the base is still in its place, where no other has come.
func (c *gitRun) stayed(known *knownObject) bool {
	if c.inventoryWas(known.Node, git.Deleted) {
		return false
	}
	source, err := ocfl.OpenSource(c.volume.Top, known.Path())
	if err != nil {
		return true
	}
	defer source.Close()
	id := c.run.Loader.Inventories(source).ID
	return id == "" || id == known.id
}

// claim marks an object as found. Copies that moved together may all have been taken for the first.
func (b *base) claim(known *knownObject) {
	twins := b.leavers[known.id]
	if at := slices.IndexFunc(twins, func(twin *knownObject) bool { return !twin.found }); at >= 0 && known.found {
		known = twins[at]
	}
	known.found = true
}

func (c *gitRun) compareWithBase(n engine.Node, object *ocfl.Object, r *check.Reporter) *knownObject {
	if c.base == nil {
		return nil
	}
	observed := history.Of(object)
	known := c.earlier(n, object.ID, observed)
	if known == nil {
		return nil
	}
	if known.err != nil {
		c.run.Checks.Tree.Run(ocfl.UnreadTree(fmt.Errorf("its history cannot be read from git's base: %w", known.err)), r)
	}
	c.run.Checks.History.Run(&history.Comparison{Source: baseWitness, Remedy: baseRemedy, Known: known.record, Observed: observed, Object: object}, r)
	return known
}

// reportGone reports the objects of the base that the walk did not come upon.
func (c *gitRun) reportGone() error {
	b := c.base
	if b == nil {
		return nil
	}
	for _, known := range b.objects {
		if known.found || b.unseen.At(known.Path()).Whole() {
			continue
		}
		if c.isLeftOut(known.Path()) {
			return c.notCheckedOut(known.Path())
		}
		s := known.NewObjectBatch(known.id)
		c.run.Checks.History.Run(&history.Comparison{Source: baseWitness, Remedy: baseRemedy, Gone: true}, &s.Reporter)
		if err := c.run.Report(known.Node, s); err != nil {
			return err
		}
	}
	return nil
}
