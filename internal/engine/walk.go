package engine

import (
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/walk"
)

// pass is one walk over the stores. All passes find objects in the same way, and differ in what they do with them.
type pass struct {
	// object runs on a worker, and must not keep the source.
	object    func(Node, ocfl.Source) *Outcome
	enterRoot func(*Node, *policy.Batch)
	// reports is true if policy is applied to the outcomes.
	reports bool
	deliver func(*Outcome) error
}

// Walk checks and reports all that lies in the starts, with the hooks of all modes.
func (r *Run) Walk(starts []*Start) error {
	tops := Tops(starts)
	switch {
	case r.scheduler != nil:
		return r.walkAsScheduled(tops)
	case r.grouper == nil:
		return r.walk(stepsOf(tops...), r.reportingPass(r.checkGroup))
	}
	for _, top := range tops {
		if err := r.walk(stepsOf(top), r.reportingPass(r.checkGroup)); err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) walkAsScheduled(tops []Node) error {
	// A root cannot be left while its objects are still to be chosen.
	var rootEnds []*Outcome
	survey := r.reportingPass(visitOnly(r.scheduler.Survey))
	survey.deliver = func(o *Outcome) error {
		if o.Kind == RootEnd {
			rootEnds = append(rootEnds, o)
			return nil
		}
		return r.deliver(o)
	}
	if err := r.walk(stepsOf(tops...), survey); err != nil {
		return err
	}
	if err := r.checkDue(); err != nil {
		return err
	}
	for _, end := range rootEnds {
		if err := r.deliver(end); err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) checkDue() (failure error) {
	pull, stop := iter.Pull2(r.scheduler.Due())
	defer stop()
	due := func() (step, bool) {
		n, err, more := pull()
		failure = err
		return step{node: n}, more && err == nil
	}
	if err := r.walk(due, r.reportingPass(r.checkGroup)); err != nil {
		return err
	}
	if failure != nil {
		return failure
	}
	return r.scheduler.Done()
}

func (r *Run) reportingPass(object func(Node, ocfl.Source) *Outcome) pass {
	return pass{
		reports: true,
		deliver: r.deliver,
		object: func(n Node, source ocfl.Source) *Outcome {
			if r.skipsGroup(n, source) {
				return &Outcome{Node: n, Kind: SeenObject}
			}
			return object(n, source)
		},
		enterRoot: func(n *Node, batch *policy.Batch) {
			for _, hooks := range r.hooksFor(*n) {
				if hooks.EnterRoot != nil {
					hooks.EnterRoot(n, batch)
				}
			}
		},
	}
}

// Scan is a walk that reports nothing and calls no hooks. Only Object is required.
type Scan struct {
	Object ObjectVisitor
	// EnterRoot is as in [Selector].
	EnterRoot func(*Node, *policy.Batch)
	// Observe is told each outcome, in order.
	Observe func(*Outcome) error
}

// Scan walks all that lies beneath the nodes.
func (r *Run) Scan(tops []Node, scan Scan) error {
	return r.walk(stepsOf(tops...), pass{
		object:    visitOnly(scan.Object),
		enterRoot: scan.EnterRoot,
		deliver: func(o *Outcome) error {
			if scan.Observe != nil {
				if err := scan.Observe(o); err != nil {
					return err
				}
			}
			return o.notify()
		},
	})
}

func visitOnly(visit ObjectVisitor) func(Node, ocfl.Source) *Outcome {
	return func(n Node, source ocfl.Source) *Outcome {
		o := &Outcome{Node: n, Kind: SeenObject}
		if inOrder := visit(n, source); inOrder != nil {
			o.onDelivery = append(o.onDelivery, func(*Outcome) error { return inOrder() })
		}
		return o
	}
}

func (r *Run) walk(tops steps, p pass) error {
	return walk.Walk[step, *Outcome]{
		Jobs:  r.Jobs,
		Visit: func(s step) (*Outcome, steps) { return r.take(s, p) },
		Weigh: func(o *Outcome) int {
			if o == nil {
				return 0
			}
			weight := len(o.Faults())
			for _, follower := range o.followers {
				weight += 1 + len(follower.Faults())
			}
			return weight
		},
		Deliver: func(o *Outcome) error {
			if o == nil {
				return nil
			}
			err := p.deliver(o)
			if err != nil {
				r.cancel() // do not wait for a huge file
			}
			return err
		},
	}.Run(r.Context, tops)
}
