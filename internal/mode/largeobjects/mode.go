package largeobjects

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Mode checks the large objects at an address.
func Mode(address string) engine.Mode {
	return func(run *engine.Run) error {
		// Volumes of its own let a path lead into an archive here, also without --archives.
		volumes := &target.Volumes{
			S3: run.Volumes.S3, NoCache: run.Volumes.NoCache, Wrap: run.Volumes.Wrap,
			Archives: true, Context: run.Context,
		}
		m := &mode{run: run, place: &place{ctx: run.Context}, slots: make(chan struct{}, run.Jobs)}
		run.Attach(engine.Hooks{
			AfterLoad: func(i *engine.Inspection) { i.Then(func() { m.check(i) }) },
			End:       func(bool) error { volumes.Close(); return nil },
		})
		site, err := volumes.Open(run.Context, address)
		if _, refused := errors.AsType[target.UsageError](err); refused {
			return fmt.Errorf("--large-objects: %w", err)
		}
		if m.place.top = site; err != nil {
			m.place.fail(target.Site{Shown: address}, err)
		}
		return nil
	}
}

type mode struct {
	run   *engine.Run
	place *place
	// slots has one for each file that is being read, by any object.
	slots chan struct{}
}

// reading is the result for one file that has the name of a listed large object.
type reading struct {
	*file
	actual string
	bytes  int64
	err    error
}

func (m *mode) check(i *engine.Inspection) {
	listed := dans.LargeObjectsOf(i.Object)
	if listed == nil || listed.Listed == nil && listed.Unusable == nil {
		return
	}
	leaveToRegistry(listed, i.Reporter.Faults)
	search := &dans.LargeObjectSearch{LargeObjects: listed, Address: m.place.top.Shown}
	for n, readings := range m.readAll(listed.Listed) {
		m.record(i, search, listed.Listed[n], readings)
	}
	m.run.Checks.LargeObjects.Run(search, &i.Reporter)
}

// leaveToRegistry drops the malformed lists if the property registry's rules have reported them.
// Those faults then block OVP016, so that the run does not pass if policy hides them.
func leaveToRegistry(listed *dans.LargeObjects, faults []*check.Fault) {
	listed.Unusable = slices.DeleteFunc(listed.Unusable, func(list dans.UnusableList) bool {
		at := slices.IndexFunc(faults, func(fault *check.Fault) bool {
			return (fault.Rule.Code == "OVP011" || fault.Rule.Code == "OVP012") &&
				strings.Contains(fault.Key, dans.LargeObjectsProperty) &&
				strings.Contains(fault.Key, string(list.Version))
		})
		if at >= 0 {
			faults[at].Blocks("OVP016")
		}
		return at >= 0
	})
}

// readAll returns the readings for each listed large object, in the same order.
func (m *mode) readAll(listed []*dans.LargeObject) [][]reading {
	all := make([][]reading, len(listed))
	var group errgroup.Group
	group.SetLimit(m.run.Jobs)
	for n, wanted := range listed {
		for _, f := range m.place.find(wanted.Digest) {
			all[n] = append(all[n], reading{file: f, actual: wanted.Digest})
		}
		if m.run.NoFixity {
			continue
		}
		group.Go(func() error {
			m.slots <- struct{}{}
			defer func() { <-m.slots }()
			for k := range all[n] {
				r := &all[n][k]
				r.actual, r.bytes, r.err = r.digest(m.run.Context, wanted.Algorithm)
			}
			return nil
		})
	}
	_ = group.Wait() // none returns an error
	return all
}

// record adds one large object to the missing or the damaged ones, or reports that it was not checked.
func (m *mode) record(i *engine.Inspection, search *dans.LargeObjectSearch, wanted *dans.LargeObject, found []reading) {
	notChecked := func(err error) {
		i.Reporter.Report(catalog.Rule(codeFor(err)), search.Index.At(wanted.Offset), check.Key{wanted.Digest},
			"the large object %s was not checked: %v", wanted.Digest, err)
	}
	if found == nil && m.place.unlisted != nil {
		notChecked(m.place.unlisted)
	} else if found == nil {
		search.Missing, search.Empty = append(search.Missing, wanted), !m.place.hasFiles
	}
	var intact string
	for _, r := range found {
		if r.bytes > 0 {
			i.Object.Content.FilesRead++
			i.Object.Content.BytesRead += r.bytes
		}
		if r.err == nil && r.actual == wanted.Digest {
			intact = r.Shown
		}
	}
	for _, r := range found {
		switch {
		case r.err == nil && r.actual == wanted.Digest:
		case !r.isBare && intact != "": // it is probably a checksum file beside the large object
		case r.err != nil && !errors.Is(r.err, store.ErrDamaged):
			notChecked(fmt.Errorf("%s: %w", r.Shown, r.err))
		default:
			search.Damaged = append(search.Damaged, dans.DamagedLargeObject{
				LargeObject: wanted, Path: r.Shown, IntactCopy: intact, Actual: r.actual, Damage: r.err,
			})
		}
	}
}

func codeFor(err error) string {
	switch {
	case errors.Is(err, store.ErrLimit):
		return "RUN002"
	case errors.Is(err, store.ErrOffline):
		return "RUN003"
	default:
		return "RUN001"
	}
}
