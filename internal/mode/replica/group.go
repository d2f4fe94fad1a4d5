package replica

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/copies"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// group is one object in all copies.
type group struct {
	set *Set
	// members has one entry for each copy.
	members []member
	leader  *member
	// ref is set if the leader can be matched.
	ref     objectRef
	matched bool
}

// member is the object in one copy.
type member struct {
	copy *storeCopy
	node engine.Node
	// id is empty if the object's inventories give none that can be trusted.
	id    string
	state *copies.State
	// outcome is nil if the object was not checked.
	outcome *engine.Outcome
}

func (s *Set) newGroup(own *storeCopy, leader engine.Node) *group {
	g := &group{set: s, members: make([]member, len(s.copies))}
	for i, c := range s.copies {
		g.members[i].copy = c
	}
	g.leader = &g.members[own.index]
	g.leader.node = leader
	return g
}

// check checks all members side by side, compares them, and returns their outcomes, the leader's first.
func (g *group) check(source ocfl.Source) []*engine.Outcome {
	var others sync.WaitGroup
	started := false
	g.leader.check(source, func(i *engine.Inspection) {
		if id := trustedID(i.Node, i.Object); !started {
			started = true // an object that changes is loaded twice
			others.Go(func() { g.checkOthers(id) })
		}
	})
	others.Wait()
	if g.matched {
		g.compare()
	}
	outcomes := append(make([]*engine.Outcome, 0, len(g.members)), g.leader.outcome)
	for i := range g.members {
		if m := &g.members[i]; m != g.leader && m.outcome != nil {
			outcomes = append(outcomes, m.outcome)
		}
	}
	return outcomes
}

// checkOthers runs beside the leader's check. A lookup may wait for a large inventory, which the leader must not.
func (g *group) checkOthers(id string) {
	defer g.leader.copy.recoverPanic()
	if g.ref, g.matched = g.set.identify(g.leader.copy, g.leader.node, id); !g.matched {
		return
	}
	var running sync.WaitGroup
	defer running.Wait()
	var last *member
	for i := range g.members {
		if m := &g.members[i]; m != g.leader {
			if previous := last; previous != nil {
				running.Go(func() { g.findAndCheck(previous) })
			}
			last = m
		}
	}
	g.findAndCheck(last)
}

func (g *group) findAndCheck(m *member) {
	c := m.copy
	defer c.recoverPanic()
	err := g.checkInLayoutPlace(m)
	if errors.Is(err, errAbsent) {
		if m.node, err = c.findUnplaced(g.ref, g.leader.node); err == nil {
			err = g.checkAt(m)
		}
	}
	switch {
	case err == nil && c.take(m.node):
	case errors.Is(err, errAbsent):
		m.node = c.likelyPlace(g.ref, g.leader.node)
		m.state, m.outcome = c.newState(m.node), &engine.Outcome{
			Node: m.node, Kind: engine.MissingObject, Object: engine.ObjectResult{ID: g.ref.id},
		}
		m.state.Missing = true
		m.state.CannotBeRestored = m.node.Root == nil && (!c.isPlainDirectory() || m.node.Key == "")
	default:
		if m.state, m.outcome = nil, nil; err != nil && !errors.Is(err, errExcluded) {
			c.noteLookupFailure(err)
		}
	}
}

// checkInLayoutPlace does not read the id first, since nearly always the right object is there.
func (g *group) checkInLayoutPlace(m *member) error {
	if m.copy.failure != nil {
		return m.copy.failure
	}
	var found bool
	if m.node, found = m.copy.layoutPlace(g.ref); !found {
		return errAbsent
	}
	return g.checkAt(m)
}

// checkAt returns errAbsent if the member's node holds another object, or none.
func (g *group) checkAt(m *member) error {
	source, err := m.copy.open(m.node)
	if err != nil {
		return err
	}
	defer source.Close()
	if m.check(source, nil); m.id != "" && m.id != g.ref.id {
		return errAbsent
	}
	return nil
}

func (m *member) check(source ocfl.Source, afterLoad func(*engine.Inspection)) {
	m.outcome = m.copy.run.CheckObject(m.node, source, engine.Hooks{AfterLoad: afterLoad, AfterCheck: m.summarize})
}

// summarize keeps what the comparison needs, so that the object's model can be released.
func (m *member) summarize(i *engine.Inspection) {
	object, state := i.Object, m.copy.newState(m.node)
	m.id, m.state = "", state
	if object.Current == nil { // it kept changing
		return
	}
	m.id = trustedID(m.node, object)
	noteErrors(state, i.Reporter.Faults)
	state.NoteObject(object)
	if object.Current != object.Inventory {
		return
	}
	state.History = history.Of(object)
	if extensions := object.Top.Child(ocfl.ExtensionsName); extensions != nil {
		failures := state.ReadExtensions(i.Source.Dir, slices.Collect(extensions.Entries()))
		reportFailures(m.copy.run, failures, &i.Reporter)
	}
}

func (c *storeCopy) newState(n engine.Node) *copies.State {
	return &copies.State{
		Copy: c.start.Shown, Site: n.Site(), BeingRepaired: c.index == 0 && c.run.IsRepairing(), NamedIDs: c.namedIDs,
	}
}

// recoverPanic is deferred in a new goroutine, where the engine cannot recover.
func (c *storeCopy) recoverPanic() {
	if problem := recover(); problem != nil {
		c.noteLookupFailure(fmt.Errorf("looking for an object crashed, which is a bug in ocfl-lint: %v", problem))
	}
}
