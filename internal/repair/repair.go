package repair

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/plan"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Options say what is done with the plan. With neither Backup nor Output, it is only reported.
type Options struct {
	// Backup is where old files are saved while the store is repaired.
	Backup string
	// Output is where the repaired files are written instead.
	Output string
	Edits  bool
	// IDs name the objects that may get versions which only a replica has.
	IDs []string
	// InGit is true if PATH is read through git. Its files are then those of the work tree.
	InGit bool
}

// fixer is the state of the mode.
type fixer struct {
	Options
	run      *engine.Run
	replicas Replicas
	// destination is the Output directory, or this run's own directory in the Backup.
	destination destination
	// restored has the repairs of the objects that were restored before the walk, by their addresses.
	restored map[string][]report.Repair
	// large lets only one large object be planned at a time, since a plan holds several copies of its inventory.
	large sync.Mutex

	// The rest is collected on the workers, so that the report has all repairs even if the walk is interrupted.
	mutex   sync.Mutex
	results []result
}

// result is what became of one directory's plan.
type result struct {
	shown   string
	repairs []report.Repair
	remark  string
}

// Mode plans the repair of the run's paths, and carries it out as the options say.
// It must be prepared after the replicas are opened, and before objects are looked up by id.
func Mode(options Options, replicas Replicas) engine.Mode {
	return func(run *engine.Run) (err error) {
		f := &fixer{Options: options, run: run, replicas: replicas, restored: map[string][]report.Repair{}}
		if f.destination, err = f.chooseDestination(); err != nil {
			return err
		}
		run.Attach(engine.Hooks{Repair: f.repair, End: f.end})
		return f.restoreLostObjects()
	}
}

func (f *fixer) repair(c *engine.Checked) engine.Repaired {
	// A junk directory in a root's hierarchy is in the plan of the directory that holds it.
	if f.replicas.IsReplica(c.Node) || c.Object == nil && plan.IsJunk(c.Location()) {
		return engine.Repaired{}
	}
	earlier := f.restored[c.Site().Address()]
	if earlier != nil && c.Object != nil {
		return engine.Repaired{Repairs: earlier}
	}
	id := f.idOf(c)
	subject := f.subject(c, id)
	if !subject.Worthwhile() {
		return engine.Repaired{}
	}
	repairs, notes := f.planAndCarryOut(c, subject, id)
	explain := func(fault *check.Fault) {
		if note := notes[fault.Place.Path]; note != "" && fault.Place.Path != "" {
			fault.Hint("fix leaves this: %s", note)
			delete(notes, fault.Place.Path) // once is enough
		}
	}
	return engine.Repaired{Repairs: repairs, Stale: f.Backup != "" && len(repairs) > 0, Explain: explain}
}

func (f *fixer) planAndCarryOut(c *engine.Checked, s plan.Subject, id string) ([]report.Repair, map[string]string) {
	var opened []ocfl.Source
	defer func() {
		for _, source := range opened {
			source.Close()
		}
	}()
	s.Replicas = func() (copies []plan.Copy) {
		for _, other := range f.counterparts(c, id) {
			if source, err := other.Open(); err == nil { // the check of that copy reports the error
				opened, copies = append(opened, source), append(copies, copyAt(other, source))
			}
		}
		return copies
	}
	if c.Object != nil && c.Object.Inventory.Node.IsFile() && c.Object.Inventory.Node.Size() > ocfl.LargeInventory {
		f.large.Lock()
		defer f.large.Unlock()
	}
	p := plan.Make(s)
	f.run.Log.Debug("planned a repair", "path", c.Shown(), "steps", len(p.Steps), "left", p.Notes)

	r := result{shown: c.Shown(), repairs: describe(c, id, p.Steps)}
	if note := p.Notes[""]; note != "" {
		r.remark = "For " + cmp.Or(id, r.shown) + ", " + note + "."
	}
	if len(p.Steps) > 0 {
		f.carryOut(c, p.Steps, r.repairs)
	}
	f.record(r)
	return r.repairs, p.Notes
}

func (f *fixer) record(r result) {
	if len(r.repairs) > 0 || r.remark != "" {
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.results = append(f.results, r)
	}
}

func (f *fixer) subject(c *engine.Checked, id string) plan.Subject {
	return plan.Subject{
		Copy: copyAt(c.Node, c.Source), Tree: c.Tree, Object: c.Object, Root: c.StorageRoot, Extensions: c.Extensions,
		Faults: f.faultsOf(c.Batch), Named: slices.Contains(f.IDs, id), Edits: f.Edits, NoFixity: f.run.NoFixity,
		Wants: func(code, path string) bool { return f.run.Policy.Wants(c.Batch, code, path) },
		Check: func(e *ocfl.Extension) []plan.Fault {
			batch := *c.Batch
			batch.Reporter = check.Reporter{}
			f.run.Checks.Extension.Run(e, &batch.Reporter)
			return f.faultsOf(&batch)
		},
		HighestSpec: func() ocfl.Spec { return f.highestSpec(c.Node) },
	}
}

func copyAt(n engine.Node, source ocfl.Source) plan.Copy {
	site := n.Site()
	return plan.Copy{Dir: source.Dir, Show: site.ShowFile}
}

func (f *fixer) faultsOf(batch *policy.Batch) []plan.Fault {
	if len(batch.Faults) == 0 {
		return nil
	}
	hidden := f.run.Policy.Hidden(batch)
	faults := make([]plan.Fault, len(batch.Faults))
	for i, fault := range batch.Faults {
		faults[i] = plan.Fault{
			Code: fault.Rule.Code, Path: fault.Place.Path,
			Error: fault.Rule.Severity == rules.Error, Hidden: hidden[fault],
		}
	}
	return faults
}

// highestSpec reads the inventories of a root's objects, until one has the latest version of OCFL.
func (f *fixer) highestSpec(root engine.Node) (highest ocfl.Spec) {
	var foundLatest atomic.Bool
	visit := func(_ engine.Node, source ocfl.Source) func() error {
		if foundLatest.Load() {
			return nil
		}
		object := f.run.Loader.Inventories(source)
		if !object.SidecarCheck.Matches() {
			return nil
		}
		spec := object.Inventory.TypeSpec()
		foundLatest.CompareAndSwap(false, spec == ocfl.Latest)
		return func() error { highest = max(highest, spec); return nil }
	}
	_ = f.run.Scan([]engine.Node{root}, engine.Scan{Object: visit}) // the walk reports what cannot be read
	return highest
}

func (f *fixer) end(bool) error {
	slices.SortStableFunc(f.results, func(a, b result) int { return strings.Compare(a.shown, b.shown) })
	summary := f.run.Summary
	summary.Repairs = []report.Repair{}
	for _, r := range f.results {
		summary.Repairs = append(summary.Repairs, r.repairs...)
		if r.remark != "" {
			summary.Remarks = append(summary.Remarks, r.remark)
		}
	}
	summary.Remarks = append(summary.Remarks, f.conclusion(summary)...)
	return nil
}
