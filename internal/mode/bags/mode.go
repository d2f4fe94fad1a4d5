package bags

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/internal/fixity"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Mode checks bags. With largeObjects, the run also checks the files that versions keep beside the root.
func Mode(largeObjects bool) engine.Mode {
	return func(run *engine.Run) error {
		run.Attach(engine.Hooks{AfterLoad: func(i *engine.Inspection) {
			if i.Object.Draft == nil {
				c := &objectCheck{Inspection: i, run: run, largeObjects: largeObjects}
				c.prepare()
				i.Then(c.finish)
			}
		}})
		return nil
	}
}

// objectCheck checks the bags of one object.
type objectCheck struct {
	*engine.Inspection
	run          *engine.Run
	largeObjects bool

	versions []*versionbag.Version
	tagFiles tagFiles
	causes   causes
	// blocked gives the codes that could not be checked because of the file at a path.
	blocked map[string]string
	// inventoryBroken is true if the inventory does not say what some version holds.
	inventoryBroken bool
}

func (c *objectCheck) prepare() {
	var complete bool
	c.versions, complete = versionbag.Find(c.Object)
	c.inventoryBroken = !complete
	for _, v := range c.versions {
		needs := bagit.NeedsOf(v.Paths)
		requestDigests(v, needs)
		for _, needed := range needs.TagFiles {
			c.tagFiles.want(v.Files[needed.File], needed.Limit)
		}
	}
	c.tagFiles.readAll(c.Reader, c.run.Jobs)
}

func requestDigests(v *versionbag.Version, needs bagit.Needs) {
	for i, file := range v.Files {
		algorithms := needs.OfTagFiles
		if bagit.IsPayload(v.Paths[i]) {
			algorithms = needs.OfPayload
		}
		if file != nil {
			for algorithm := range algorithms.All() {
				fixity.Request(file, algorithm)
			}
		}
	}
}

func (c *objectCheck) finish() {
	earlier := len(c.Reporter.Faults)
	var largeObjects *dans.LargeObjects
	if c.largeObjects {
		largeObjects = dans.LargeObjectsOf(c.Object)
	}
	var merged sharedFaults
	for _, v := range c.versions {
		if c.run.Context.Err() != nil {
			return
		}
		before := len(c.Reporter.Faults)
		checked := *v // what is parsed is released with this copy
		checked.LargeObjects = largeObjects
		c.check(&checked)
		c.Reporter.Faults = append(c.Reporter.Faults[:before], merged.keepNew(v.Name, c.Reporter.Faults[before:])...)
	}
	merged.nameVersions()
	c.markBlockers(c.Reporter.Faults[:earlier])
}

func (c *objectCheck) check(v *versionbag.Version) {
	if v.Bag = bagit.Open(v.Paths, source{c, v}); v.Bag != nil {
		c.run.Log.Debug("found a bag", "path", c.Shown(), "version", v.Name, "profiles", len(v.Profiles))
		c.reportUnknownAlgorithms(v)
		v.CompareDigests(func(file *ocfl.ContentFile) { c.block(file, "BAG005") })
		for i := range v.Mismatches {
			c.causes.find(c.Reader, v.Files[v.Mismatches[i].Entry.File], &v.Mismatches[i])
		}
	}
	c.run.Checks.Bag.Run(v, &c.Reporter)
}

// reportUnknownAlgorithms gives a note, or "not checked" if that leaves the payload with no manifest to compare.
func (c *objectCheck) reportUnknownAlgorithms(v *versionbag.Version) {
	isKnown := func(m *bagit.Manifest) bool { return m.Algorithm != digest.Unknown }
	for _, m := range v.Bag.Manifests {
		if isKnown(m) {
			continue
		}
		rule := unknownAlgorithm
		if m.OfPayload && !slices.ContainsFunc(v.Bag.PayloadManifests(), isKnown) {
			rule = pastLimit
		}
		c.Reporter.Report(rule, v.At(&m.TagFile, -1), check.Key{m.Name},
			"the algorithm of %s is unknown, so its digests were not checked", m.Name)
	}
}
