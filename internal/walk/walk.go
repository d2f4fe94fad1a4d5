// Package walk visits a tree with many goroutines, and delivers the results in
// the order of a plain depth-first walk.
package walk

import (
	"context"
	"slices"
	"sync"
)

// Children yields the nodes beneath one, until it returns false. It is called
// only when a goroutine is free for the node, and never concurrently.
type Children[Node any] func() (Node, bool)

// Walk says how to walk a tree.
type Walk[Node, Result any] struct {
	// Jobs is how many nodes are visited at once.
	Jobs int
	// Visit does the work on a node. The children may be nil.
	Visit func(Node) (Result, Children[Node])
	// Weigh gives the memory that a result holds, where a bare one counts as 0.
	Weigh func(Result) int
	// Deliver is called on the goroutine of Run. An error ends the walk.
	Deliver func(Result) error
}

// maxAhead bounds the weight of the results that wait behind a slow node.
const maxAhead = 1 << 15

type task[Node, Result any] struct {
	// position is the index among its siblings of each node from the top down.
	position []int
	result   Result
	weight   int
	visited  bool
	// next is nil once all children have been taken.
	next    Children[Node]
	taken   int
	started []*task[Node, Result] // children not yet delivered
}

type state[Node, Result any] struct {
	Walk[Node, Result]
	mu                sync.Mutex
	work, deliverable sync.Cond
	// open holds the tasks with children left to take, the most pressing last.
	open    []*task[Node, Result]
	ahead   int
	awaited *task[Node, Result] // what delivery is waiting on
	stopped bool
}

// Run walks the trees of tops. It returns once no Visit is under way, with the
// error of Deliver or of ctx if the walk did not reach its end.
func (w Walk[Node, Result]) Run(ctx context.Context, tops Children[Node]) error {
	top := &task[Node, Result]{next: tops, visited: true}
	s := &state[Node, Result]{Walk: w, open: []*task[Node, Result]{top}}
	s.work.L, s.deliverable.L = &s.mu, &s.mu

	var workers sync.WaitGroup
	for range w.Jobs {
		workers.Go(s.serve)
	}
	defer workers.Wait()
	defer s.stop()
	defer context.AfterFunc(ctx, s.stop)()
	return s.deliverChildren(ctx, top)
}

func (s *state[Node, Result]) stop() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stopped = true
	s.work.Broadcast()
	s.deliverable.Signal()
}

func (s *state[Node, Result]) serve() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for {
		node, t := s.take()
		if t == nil {
			return
		}
		s.mu.Unlock()
		result, children := s.Visit(node)
		weight := s.Weigh(result)
		s.mu.Lock()
		t.result, t.next, t.weight, t.visited = result, children, weight+1, true
		s.ahead += weight
		if children != nil {
			at, _ := slices.BinarySearchFunc(s.open, t, lowerPriority)
			s.open = slices.Insert(s.open, at, t)
		}
		s.wakeIfAwaited(t)
	}
}

// lowerPriority puts a task before those that come earlier in the walk, and before its descendants.
func lowerPriority[Node, Result any](a, b *task[Node, Result]) int {
	common := min(len(a.position), len(b.position))
	if order := slices.Compare(b.position[:common], a.position[:common]); order != 0 {
		return order
	}
	return len(a.position) - len(b.position)
}

// take waits for the earliest node that is not yet started, and returns no task at the end.
func (s *state[Node, Result]) take() (node Node, child *task[Node, Result]) {
	for !s.stopped {
		last := len(s.open) - 1
		if last < 0 || s.ahead >= maxAhead && (s.open[last] != s.awaited || len(s.awaited.started) > 0) {
			s.work.Wait()
			continue
		}
		parent := s.open[last]
		node, more := parent.next()
		s.wakeIfAwaited(parent)
		if !more {
			parent.next, s.open = nil, s.open[:last]
			continue
		}
		child = &task[Node, Result]{position: append(slices.Clip(parent.position), parent.taken)}
		parent.taken++
		parent.started = append(parent.started, child)
		s.ahead++
		s.work.Signal() // there may be more, for another goroutine
		return node, child
	}
	return node, nil
}

func (s *state[Node, Result]) wakeIfAwaited(t *task[Node, Result]) {
	if s.awaited == t {
		s.deliverable.Signal()
	}
}

func (s *state[Node, Result]) deliverChildren(ctx context.Context, parent *task[Node, Result]) error {
	for {
		child := s.nextVisited(parent)
		if err := ctx.Err(); err != nil || child == nil {
			return err
		}
		if err := s.Deliver(child.result); err != nil {
			return err
		}
		if err := s.deliverChildren(ctx, child); err != nil {
			return err
		}
	}
}

// nextVisited waits for a parent's next child, and returns nil if it has no more.
func (s *state[Node, Result]) nextVisited(parent *task[Node, Result]) *task[Node, Result] {
	s.mu.Lock()
	defer s.mu.Unlock()
	for !s.stopped {
		switch {
		case len(parent.started) > 0 && parent.started[0].visited:
			child := parent.started[0]
			parent.started[0], parent.started = nil, parent.started[1:]
			if s.ahead -= child.weight; s.ahead < maxAhead && s.ahead+child.weight >= maxAhead {
				s.work.Signal()
			}
			s.awaited = nil
			return child
		case len(parent.started) > 0:
			s.awaited = parent.started[0]
		case parent.next == nil:
			return nil
		default:
			s.awaited = parent
			s.work.Signal()
		}
		s.deliverable.Wait()
	}
	return nil
}

// Of returns the children that a slice holds.
func Of[Node any](nodes ...Node) Children[Node] {
	return func() (node Node, more bool) {
		if more = len(nodes) > 0; more {
			node, nodes = nodes[0], nodes[1:]
		}
		return node, more
	}
}
