package gitdiff

import (
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// hintUnstaged adds a hint to each fault about a missing file that is on disk but not in the index.
func (g *gitRun) hintUnstaged(n engine.Node, faults []*check.Fault) {
	if g.source != index {
		return
	}
	for _, fault := range faults {
		if fault.Place.Missing && g.repo.InWorkTree(slash.Join(n.Path(), fault.Place.Path)) {
			hint := fault.HintText
			fault.HintText = ""
			fault.Hint("it is in the work tree but not staged: git add it").Hint("%s", hint)
		}
	}
}

// checkGit looks at what git does to the files of the store at a node.
func (g *gitRun) checkGit(n engine.Node, anchor string) error {
	dir := n.Path()
	places := g.checked
	if g.checked = nil; g.source == otherCommit || n.Site().InArchive() { // git does not look into an archive
		return nil
	}
	var files []string
	for _, object := range places {
		files = append(files, slash.Join(object, ocfl.InventoryName)) // a sample of the files that did not change
	}
	if !slices.Contains(places, dir) {
		places = append(places, slash.Join(dir, ocfl.ExtensionsName))
	}
	for _, place := range places {
		for _, change := range g.changes.In(place) {
			if change.Action != git.Deleted {
				files = append(files, change.Path)
			}
		}
	}
	facts, err := g.repo.Facts(dir, files, places, g.source != workTree)
	g.converted[dir] = facts.Conversion != nil
	return g.reportFacts(&policy.Batch{Shown: n.Shown(), Fallback: anchor}, facts, err)
}

// checkAttributes looks at the stores that a changed .gitattributes applies to,
// since it can damage them in every clone without touching one of their files.
func (g *gitRun) checkAttributes() error {
	stores, err := g.storesWithNewAttributes()
	for _, store := range stores {
		shown := g.shown(store.dir)
		if g.converted[store.dir] || g.run.Config.Excludes(shown) {
			continue
		}
		facts := &git.Facts{Dir: store.dir}
		files, err := g.repo.Tracked(store.dir)
		if err == nil {
			facts.Conversion, err = g.repo.Conversion(store.dir, files, g.source != workTree)
		}
		if err := g.reportFacts(&policy.Batch{Shown: shown, Anchor: store.declaration}, facts, err); err != nil {
			return err
		}
	}
	return err
}

type declaredStore struct{ dir, declaration string }

// storesWithNewAttributes finds them by their declarations in the index, so that it need not search the disk.
func (g *gitRun) storesWithNewAttributes() ([]declaredStore, error) {
	var affected target.Scope
	for _, change := range g.changes {
		if dir, name := path.Split(change.Path); name == git.AttributesFile {
			affected.Add(dir)
		}
	}
	if g.source == otherCommit || !affected.Whole() && len(affected.Names()) == 0 {
		return nil, nil
	}
	files, err := g.repo.Tracked("")
	var taken target.Scope
	var stores []declaredStore
	for _, file := range files {
		dir, name := path.Split(file)
		isDeclaration := strings.HasPrefix(name, "0="+ocfl.RootDeclarationPrefix) // that of an object too
		if isDeclaration && affected.At(dir).Whole() && g.wanted.At(dir) != nil {
			stores = append(stores, declaredStore{strings.TrimSuffix(dir, "/"), name})
		}
	}
	slices.SortFunc(stores, func(a, b declaredStore) int { return strings.Compare(a.dir, b.dir) })
	return slices.DeleteFunc(stores, func(store declaredStore) bool {
		inner := taken.At(store.dir).Whole()
		if !inner {
			taken.Add(store.dir)
		}
		return inner
	}), err
}

func (g *gitRun) reportFacts(batch *policy.Batch, facts *git.Facts, err error) error {
	if err != nil {
		g.run.Checks.Tree.Run(ocfl.UnreadTree(err), &batch.Reporter)
	} else {
		g.run.Checks.Git.Run(facts, &batch.Reporter)
	}
	return g.run.Report(engine.Node{}, batch)
}
