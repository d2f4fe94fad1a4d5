package gitdiff

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/fixity"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

const remedy = "if that was meant, ignore this code for the object in .ocfl-lint.yaml, with the reason"

// requestEarlierDigests has the content hashed with the base's digest algorithm too, if the object now uses another.
func (g *gitRun) requestEarlierDigests(i *engine.Inspection) {
	for _, b := range g.bases {
		for _, known := range append(b.moves.Origins(i.Object.ID, nil), b.byPath[i.Path()]) {
			if known == nil {
				continue
			}
			for algorithm := range known.record.EarlierAlgorithms(i.Object).All() {
				for _, file := range i.Object.Content.Files {
					fixity.Request(file, algorithm)
				}
			}
		}
	}
}

// compareWithBases reports how an object contradicts its earlier state. It returns that state as the first base has
// it, or nil. If both parents of a merge contradict the object, only the first is reported.
func (g *gitRun) compareWithBases(i *engine.Inspection) (first *knownObject) {
	faultsBefore := len(i.Reporter.Faults)
	for n, b := range g.bases {
		if len(b.objects) == 0 {
			continue
		}
		observed := history.Of(i.Object)
		known := g.pair(b, i, observed)
		if n == 0 {
			first = known
		}
		if known != nil && len(i.Reporter.Faults) == faultsBefore {
			g.compare(b, known, i, observed)
		}
	}
	return first
}

func (g *gitRun) compare(b *base, known *knownObject, i *engine.Inspection, observed *history.Record) {
	if known.err != nil {
		err := fmt.Errorf("its history cannot be read from %s: %w", b.name, known.err)
		g.run.Checks.Tree.Run(ocfl.UnreadTree(err), &i.Reporter)
	}
	observed.Rehash(i.Object, known.record)
	g.run.Checks.History.Run(&history.Comparison{
		Source: b.name, Remedy: remedy, Known: known.record, Observed: observed, Object: i.Object,
	}, &i.Reporter)
	var reason string
	switch {
	case known.record == nil && known.err == nil && observed != nil:
		reason = b.name + " has no undamaged inventory for it"
	case g.run.NoFixity && history.Compare(known.record, observed).Unproven:
		reason = "its digest algorithm has changed, and this run reads no content"
	default:
		return
	}
	i.OnDelivery(func(o *engine.Outcome) error { g.gaps.addObject(o.Shown(), reason); return nil })
}

// pair returns the object of the base that the inspected one continues, or nil. It is marked as found on delivery.
func (g *gitRun) pair(b *base, i *engine.Inspection, observed *history.Record) *knownObject {
	id := i.Object.ID
	if known := b.byPath[i.Path()]; known != nil && (known.id == id || known.id == "" || id == "") {
		i.OnDelivery(func(*engine.Outcome) error { known.found = true; return nil })
		return known
	}
	known, moved := b.moves.Origin(id, observed)
	if !moved || !b.inventoryWas(i.Path(), git.Added, git.Modified) {
		return nil
	}
	g.run.Log.Debug("an object has moved", "id", id, "from", known.Shown(), "to", i.Shown())
	i.OnDelivery(func(*engine.Outcome) error {
		if origin, paired := b.moves.Arrive(id, observed); paired {
			origin.found = true
		}
		return nil
	})
	return known
}

// reportGone reports the objects of the bases that the walk did not find.
func (g *gitRun) reportGone() error {
	type object struct{ path, id string }
	reported := map[object]bool{}
	for _, b := range g.bases {
		lostInRename := g.lostInRename(b)
		for _, known := range b.objects {
			key := object{known.Path(), known.id}
			if known.found || reported[key] || g.unseen.At(key.path).Whole() || known.outside && !lostInRename(known) {
				continue
			}
			reported[key] = true
			batch := known.NewObjectBatch(known.id)
			g.run.Checks.History.Run(&history.Comparison{Source: b.name, Remedy: remedy, Gone: true}, &batch.Reporter)
			if err := g.run.Report(known.Node, batch); err != nil {
				return err
			}
		}
	}
	return nil
}
