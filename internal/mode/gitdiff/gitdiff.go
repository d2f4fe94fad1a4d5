package gitdiff

import (
	"path/filepath"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// Options say what the changes are.
type Options struct {
	// Staged compares git's index with HEAD. Otherwise the work tree is compared with the revision Since.
	Staged bool
	Since  string
}

// gitRun is the state of one run. Its paths lead from the top of the work tree.
type gitRun struct {
	*diff
	run  *engine.Run
	repo *git.Repo
	// volume holds the diff's files.
	volume *target.Volume
	// workDir is the absolute working directory, or "" if that is outside the work tree.
	workDir string
	// sites are the user's paths, and wanted is the same as a scope.
	sites  []target.Site
	wanted target.Scope

	// Only delivery changes the rest.

	// unseen holds the directories that the walk could not read, or had to skip.
	unseen target.Scope
	// checked holds the objects that were checked in the current store, and newIDs the ids that are new to that store.
	checked []string
	newIDs  map[string]bool
	// converted holds the stores for which a conversion has been reported.
	converted map[string]bool
}

// Mode starts a run at the objects in which git sees changes, and compares them with git's base.
func Mode(options Options) engine.Mode {
	return func(run *engine.Run) error {
		repo, err := git.Open(run.Context, existingDirectory(run.Paths[0]))
		if err != nil {
			return err
		}
		g := &gitRun{run: run, repo: repo, newIDs: map[string]bool{}, converted: map[string]bool{}}
		run.Attach(engine.Hooks{
			Selector:  engine.Selector{EnterRoot: g.enterRoot, Incremental: true},
			AfterLoad: g.requestEarlierDigests, AfterCheck: g.afterCheck,
			Observe: g.observe, LeaveRoot: g.countDuplicates, AfterWalk: g.afterWalk,
			End: g.end,
		})
		return g.prepare(options)
	}
}

func (g *gitRun) prepare(options Options) (err error) {
	if g.diff, err = readDiff(g.repo, options); err != nil {
		return err
	}
	g.volume = g.addVolume("git", &target.Volume{Top: g.files, Live: g.source == workTree})
	if dir, inside := g.repo.Locate("."); inside {
		g.workDir = filepath.Join(g.repo.Top, dir)
	}
	summary := g.run.Summary
	summary.Partial = !g.everything
	summary.Remarks = append(summary.Remarks, g.remarks...)

	if g.run.Starts, err = g.openStarts(); err != nil {
		return err
	}
	if err := g.noteSubmodules(); err != nil {
		return err
	}
	for _, b := range g.bases {
		g.run.Log.Debug("comparing with a commit", "commit", b.commit, "changed files", len(b.relevant))
		if err := g.readBase(b); err != nil {
			return err
		}
	}
	return nil
}

func (g *gitRun) addVolume(key string, volume *target.Volume) *target.Volume {
	volume.Name, volume.WorkTree = filepath.Base(g.repo.Top), true
	return g.run.Volumes.Add(key, volume)
}

func (g *gitRun) enterRoot(n *engine.Node, batch *policy.Batch) {
	g.hintUnstaged(*n, batch.Faults)
	if affectsAllObjects(n.Selected) {
		g.run.Log.Debug("checking all objects of a root, because a file that they depend on changed", "path", n.Shown())
		n.Selected = target.Everything
	}
}

// affectsAllObjects reports whether a root's changes are to files that its objects depend on.
func affectsAllObjects(changed *target.Scope) bool {
	return slices.ContainsFunc(changed.Names(), func(name string) bool {
		affects := func(extension string) bool { return ext.AffectsObjects(name, extension) }
		return affects("") || slices.ContainsFunc(changed.Part(name).Names(), affects)
	})
}

func (g *gitRun) afterCheck(i *engine.Inspection) {
	earlier := g.compareWithBases(i)
	g.hintUnstaged(i.Node, i.Reporter.Faults)
	i.OnDelivery(func(o *engine.Outcome) error {
		g.checked = append(g.checked, o.Path())
		if o.Root == nil { // the object is a store by itself
			return g.checkGit(o.Node, target.Show(o.Shown(), ocfl.InventoryName))
		}
		g.noteNewID(o, earlier)
		return nil
	})
}

func (g *gitRun) observe(o *engine.Outcome) error {
	// A link hides nothing here: git does not follow it, so an object behind it is gone from every clone.
	if o.Kind == engine.Excluded || o.Kind == engine.SeenObject || o.Unseen && o.ReadFailure() != nil {
		g.unseen.Add(o.Path())
	}
	if o.Kind == engine.RootEnd {
		return g.checkGit(o.Node, o.Root.Objects.Anchor)
	}
	return nil
}

func (g *gitRun) end(bool) error {
	if g.diff != nil {
		g.run.Summary.HistoryGaps = g.gaps.sentences()
	}
	g.repo.Close()
	return nil
}

func (g *gitRun) afterWalk() error {
	if err := g.checkAttributes(); err != nil {
		return err
	}
	return g.reportGone()
}
