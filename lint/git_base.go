package lint

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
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
	node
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
func (c *changes) readBase(present []*start) error {
	touched := c.scope(func(change git.Change) bool { return change.Action != git.Added })
	if c.commit == "" || touched == nil {
		return nil
	}
	top, err := c.repo.Tree(c.commit)
	if err != nil {
		return err
	}
	volume := c.volumes.Add("git base", &target.Volume{Top: top, Name: filepath.Base(c.repo.Top), WorkTree: true})
	locator := c.locator()
	var targets []*target.Target
	for _, site := range c.paths {
		site.Volume = volume
		if found, err := locateIfThere(locator, site); err == nil && found != nil && found.File == "" {
			targets = append(targets, found)
		}
	}
	starts := openStarts(targets, touched)
	defer closeStarts(starts)
	b := &base{byPath: map[string]*knownObject{}, leavers: map[string][]*knownObject{}}
	c.base = b
	return c.walk(topsOf(starts), pass{
		object: c.remember,
		deliver: func(o *outcome) error {
			if o.root != nil && o.root.at.key == o.key && o.found {
				keepAsRoot(present, o.path())
			}
			return b.add(c, o)
		},
	})
}

// keepAsRoot has a root of the base judged as one, so that the loss of its declaration shows.
func keepAsRoot(present []*start, root string) {
	for _, s := range present {
		if s.Err != nil || !slash.Within(s.Path, root) {
			continue
		}
		if key := slash.Rel(s.Path, root); s.Scope.At(key).Whole() && s.Scope.At(key).Role == ocfl.PlainRole {
			s.Scope.Add(key).Role = ocfl.RootRole
		}
	}
}

func (c *changes) remember(n node, source ocfl.Source) *outcome {
	object := c.loader.Inventories(source)
	known := &knownObject{node: n, id: object.ID, record: history.Of(object)}
	if len(object.Failures) > 0 {
		known.err = object.Failures[0].Err
	}
	return &outcome{node: n, object: &objectOutcome{known: known}}
}

func (b *base) add(c *changes, o *outcome) error {
	if failure := o.Unchecked(); failure != nil && o.unseen {
		return fmt.Errorf("git's base cannot be read at %s: %s", o.shown(), failure.Message)
	}
	if o.object != nil {
		known := o.object.known
		b.objects, b.byPath[known.path()] = append(b.objects, known), known
		if known.id != "" && c.inventoryWas(o.node, git.Deleted, git.Modified) {
			b.leavers[known.id] = append(b.leavers[known.id], known)
		}
	}
	return nil
}

// earlier returns the object of the base that the one at a node goes on from. It
// follows a move by the id, which several stores may hold.
func (c *changes) earlier(n node, id string, observed *history.Record) *knownObject {
	if known := c.base.byPath[n.path()]; known != nil && (known.id == id || known.id == "" || id == "") {
		return known
	}
	leavers := slices.DeleteFunc(slices.Clone(c.base.leavers[id]), c.stayed)
	if len(leavers) == 0 || !c.inventoryWas(n, git.Added, git.Modified) {
		return nil
	}
	return leavers[max(0, slices.IndexFunc(leavers, func(known *knownObject) bool {
		return !(&history.Memory{Known: known.record, Observed: observed}).Contradicted()
	}))]
}

// stayed reports whether an object of the base is still in its place, where no other has come.
func (c *changes) stayed(known *knownObject) bool {
	if c.inventoryWas(known.node, git.Deleted) {
		return false
	}
	source, err := ocfl.OpenSource(c.volume.Top, known.path())
	if err != nil {
		return true
	}
	defer source.Close()
	id := c.loader.Inventories(source).ID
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

func (b *base) note(o *outcome) {
	switch {
	case b == nil:
	case o.object != nil && o.object.known != nil:
		b.claim(o.object.known)
	case o.unseen:
		b.unseen.Add(o.path())
	}
}

func (c *changes) compareWithBase(n node, object *ocfl.Object, s *policy.Sheet) *knownObject {
	if c.base == nil {
		return nil
	}
	observed := history.Of(object)
	known := c.earlier(n, object.ID, observed)
	if known == nil {
		return nil
	}
	if known.err != nil {
		c.checks.Tree.Run(ocfl.UnreadTree(fmt.Errorf("its history cannot be read from git's base: %w", known.err)), &s.Reporter)
	}
	c.checks.History.Run(&history.Memory{Witness: baseWitness, Remedy: baseRemedy, Known: known.record, Observed: observed}, &s.Reporter)
	return known
}

// reportGone reports the objects of the base that the walk did not come upon.
func (c *changes) reportGone() error {
	b := c.base
	if b == nil {
		return nil
	}
	for _, known := range b.objects {
		if known.found || b.unseen.At(known.path()).Whole() {
			continue
		}
		if c.isLeftOut(known.path()) {
			return c.notCheckedOut(known.path())
		}
		s := known.sheet()
		s.IsObject, s.ID = true, known.id
		c.checks.History.Run(&history.Memory{Witness: baseWitness, Remedy: baseRemedy, Gone: true}, &s.Reporter)
		if err := c.tally.add(c.policy.Judge(s)); err != nil {
			return err
		}
	}
	return nil
}
