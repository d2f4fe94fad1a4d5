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

// hintUnstaged tells where a file that the index lacks is in the work tree.
func (c *gitRun) hintUnstaged(n engine.Node, faults []*check.Fault) {
	if !c.staged {
		return
	}
	for _, fault := range faults {
		if fault.Place.Missing && c.repo.InWorkTree(slash.Join(n.Path(), fault.Place.Path)) {
			hint := fault.HintText
			fault.HintText = ""
			fault.Hint("it is in the work tree but not staged: git add it").Hint("%s", hint)
		}
	}
}

// checkGit looks at what git does to the files of the store at a node.
func (c *gitRun) checkGit(n engine.Node, anchor string) error {
	dir := n.Path()
	places := c.places
	c.places = nil
	var files []string
	for _, object := range places {
		files = append(files, slash.Join(object, ocfl.InventoryName)) // it stands for those that did not change
	}
	if !slices.Contains(places, dir) {
		places = append(places, slash.Join(dir, ocfl.ExtensionsName))
	}
	for _, place := range places {
		for _, change := range c.changesIn(place) {
			if change.Action != git.Deleted {
				files = append(files, change.Path)
			}
		}
	}
	facts, err := c.repo.Facts(dir, files, places, c.staged)
	c.warned[dir] = facts.Conversion != nil
	return c.reportFacts(&policy.Batch{Shown: n.Shown(), Fallback: anchor}, facts, err)
}

// checkAttributes looks at the stores that a changed .gitattributes governs,
// since it can damage them in every clone without touching one of their files.
func (c *gitRun) checkAttributes() error {
	stores, err := c.governedStores()
	for _, store := range stores {
		shown := c.onDisk(store.dir)
		if c.warned[store.dir] || c.run.Config.Excludes(shown) {
			continue
		}
		facts := &git.Facts{Dir: store.dir}
		files, err := c.repo.Tracked(store.dir)
		if err == nil {
			facts.Conversion, err = c.repo.Conversion(store.dir, files, c.staged)
		}
		if err := c.reportFacts(&policy.Batch{Shown: shown, Anchor: store.declaration}, facts, err); err != nil {
			return err
		}
	}
	return err
}

type declaredStore struct{ dir, declaration string }

// governedStores goes by the declarations in the index, so as not to search the disk.
func (c *gitRun) governedStores() ([]declaredStore, error) {
	var governed target.Scope
	for _, change := range c.list {
		if dir, name := path.Split(change.Path); name == git.AttributesFile {
			governed.Add(dir)
		}
	}
	if !governed.Whole() && len(governed.Names()) == 0 {
		return nil, nil
	}
	files, err := c.repo.Tracked("")
	var asked, taken target.Scope
	for _, site := range c.paths {
		asked.Add(site.Path)
	}
	var stores []declaredStore
	for _, file := range files {
		dir, name := path.Split(file)
		if strings.HasPrefix(name, "0="+ocfl.RootDeclarationPrefix) && governed.At(dir).Whole() && asked.At(dir) != nil {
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

func (c *gitRun) reportFacts(s *policy.Batch, facts *git.Facts, err error) error {
	if err != nil {
		c.run.Checks.Tree.Run(ocfl.UnreadTree(err), &s.Reporter)
	} else {
		c.run.Checks.Git.Run(facts, &s.Reporter)
	}
	return c.run.Report(engine.Node{}, s)
}
