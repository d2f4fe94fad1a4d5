package audit

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// widenToLedger makes a start that is a part of the ledger's store, such as one of
// several roots, into that store with a narrower scope. The ledger's paths then still
// hold. The store may have moved, so it is found by the objects that the ledger knows.
func widenToLedger(s *engine.Start, book *ledger.Ledger) error {
	if s.Err != nil {
		return nil
	}
	for _, top := range slices.Backward(append(slash.Ancestors(s.Path), s.Path)) {
		paths, err := book.Sample(slash.Rel(top, s.Path))
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(paths, func(path string) bool { return holdsObject(s.Volume, slash.Join(top, keyOf(path))) }) {
			continue
		}
		if top != s.Path {
			engine.CloseStarts([]*engine.Start{s})
			*s = *engine.OpenStarts([]*target.Target{s.WidenTo(top)}, target.Everything)[0]
		}
		break
	}
	return nil
}

func holdsObject(volume *target.Volume, path string) bool {
	source, err := ocfl.OpenSource(volume.Top, path)
	if err != nil {
		return false
	}
	defer source.Close()
	return detect.IsObject(source)
}
