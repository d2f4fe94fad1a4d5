package audit

import (
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Survey tells the ledger that an object is there.
func (n *night) Survey(at engine.Node, source ocfl.Source) func() error {
	stamp := stampOf(n.run.Loader.SidecarDigest(source))
	return func() error { return n.log.Survey(ledgerPath(at.Key), stamp) }
}

// Due yields the objects that the ledger finds most pressing.
func (n *night) Due() iter.Seq2[engine.Node, error] {
	n.checkingDue = true
	return func(yield func(engine.Node, error) bool) {
		for path, err := range n.log.Due(n.sizeOf) {
			if !yield(n.nodeAt(path), err) {
				return
			}
		}
	}
}

// sizeOf gives 0 for what cannot be read, which its check will then report.
func (n *night) sizeOf(path string) int64 {
	source, err := n.nodeAt(path).Open()
	if err != nil {
		return 0
	}
	defer source.Close()
	return n.run.Loader.Size(source)
}

// Done adds to the census the objects that were not reached, with the ids that the ledger knows.
func (n *night) Done() error {
	n.run.Summary.DeferredObjects = n.log.Deferred()
	return n.log.DeferredObjects(func(path, id string, changed bool) {
		at := n.nodeAt(path)
		if at.Root == nil {
			return
		}
		if changed && !at.Root.IsLayoutPath(id, at.Location()) {
			id = n.IDAt(path)
		}
		at.Root.Objects.Count(ocfl.ObjectRef{ID: id, Location: at.Location()}, id != "" && at.Root.IsLayoutPath(id, at.Location()), false)
	})
}

// IDAt gives "" for what cannot be read, which its check will then report.
func (n *night) IDAt(path string) string {
	source, err := n.nodeAt(path).Open()
	if err != nil {
		return ""
	}
	defer source.Close()
	id, _ := n.run.Loader.ID(source)
	return id
}
