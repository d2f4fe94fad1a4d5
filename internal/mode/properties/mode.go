package properties

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Mode searches the run's starts, and leaves nothing for the run to check. It must be the last mode.
// The writer and leftOut are called on the caller's goroutine.
func Mode(query Query, writer Writer, leftOut func(string)) engine.Mode {
	return func(run *engine.Run) error {
		s := &search{run: run, query: query, writer: writer, leftOut: leftOut}
		err := run.Scan(engine.Tops(run.Starts), engine.Scan{Object: s.visit, Observe: s.observe})
		engine.CloseStarts(run.Starts)
		run.Starts = nil
		run.Attach(engine.Hooks{Selector: engine.Selector{Incremental: true}}) // no note on unused ignore entries
		return err
	}
}

type search struct {
	run     *engine.Run
	query   Query
	writer  Writer
	leftOut func(string)
	// found is the latest start in which there was anything to search or to report.
	found *engine.Start
}

func (s *search) report(p problem) {
	s.leftOut(p.String())
	if p.unread {
		s.run.Summary.Complete = false
	} else {
		s.run.Summary.Failed = true
	}
}

func (s *search) visit(n engine.Node, source ocfl.Source) (inOrder func() error) {
	rows, p := s.read(n, source)
	if p.reason != "" && n.Start.Volume.Live {
		s.run.Log.Debug("reading an object again, because it may have been half written", "path", n.Shown())
		source.Dir.Refresh()
		if again, err := n.Open(); err == nil {
			rows, p = s.read(n, again)
			again.Close()
		}
	}
	return func() error {
		if err := s.run.Context.Err(); err != nil {
			return err // an interrupted read is no problem of the object
		}
		if p.reason != "" {
			p.path = n.Shown()
			s.report(p)
		}
		for _, row := range rows {
			if err := s.writer.Write(row); err != nil {
				return err
			}
		}
		return nil
	}
}

func (s *search) read(n engine.Node, source ocfl.Source) ([]Row, problem) {
	var root *ocfl.Root
	if n.Root != nil {
		root = n.Root.Root
	}
	return s.query.answer(s.run.Loader.OneExtension(source, root, dans.VersionProperties))
}

// observe reports each place where objects may have been missed.
func (s *search) observe(o *engine.Outcome) error {
	if failure := o.ReadFailure(); failure != nil {
		s.report(problem{path: o.Shown(), reason: describe(failure), unread: true})
	} else if o.Unseen {
		for _, fault := range o.Faults() {
			if fault.Rule.Severity == rules.Error {
				s.report(problem{path: o.Shown(), reason: describe(fault)})
				break
			}
		}
	}
	if o.Kind == engine.RootStart || o.Kind == engine.LoneFiles || o.IsObject() || o.Unseen {
		s.found = o.Start
	}
	switch o.Kind {
	case engine.SearchEnd:
		if s.found != o.Start {
			s.report(problem{path: o.Shown(), reason: "it holds no OCFL root or object"})
		}
	case engine.UnopenedArchive: // as in a check, this does not fail the run
		s.leftOut(problem{path: o.Shown(), reason: "an archive is searched only with --archives"}.String())
	case engine.RootStart:
		return s.enterRoot(o)
	case engine.LoneFiles:
		s.report(problem{path: o.Shown(), reason: "this is not in an OCFL object, so it has no versions"})
	default:
	}
	return nil
}

func describe(fault *check.Fault) string {
	if fault.HintText == "" {
		return fault.Message
	}
	return fault.Message + "; " + fault.HintText
}

func (s *search) enterRoot(o *engine.Outcome) error {
	registries := dans.RegistriesIn(o.Root.Root)
	if registries == nil || registries.Properties == nil {
		return nil
	}
	for _, condition := range s.query.conditions {
		if err := condition.checkAgainst(registries.Properties); err != nil {
			return fmt.Errorf("--where: in %s, %w", o.Shown(), err)
		}
	}
	for _, declared := range declaredProperties(registries.Properties) {
		if declared.Members == nil {
			s.writer.Expect(declared.name)
		}
	}
	return nil
}
