package lint

import (
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// hintUnstaged tells where a file that the index lacks is in the work tree.
func (c *changes) hintUnstaged(n node, s *sheet) {
	if c == nil || !c.staged {
		return
	}
	for _, fault := range s.Faults {
		if fault.Place.Missing && c.repo.InWorkTree(target.Join(n.path(), fault.Place.Path)) {
			hint := fault.Remark
			fault.Remark = ""
			fault.Hint("it is in the work tree but not staged: git add it").Hint("%s", hint)
		}
	}
}

// note takes a delivered outcome. An object outside any root is a store by itself,
// and gets what git does to it in return.
func (c *changes) note(e *engine, o *outcome) verdict {
	if c == nil {
		return verdict{}
	}
	c.base.note(o)
	if o.object == nil {
		return verdict{}
	}
	if c.places = append(c.places, o.path()); o.root != nil {
		return verdict{}
	}
	return e.checkGit(o.node, target.Show(o.shown(), ocfl.InventoryName))
}

// checkGit looks at what git does to the files of the store at a node.
func (e *engine) checkGit(n node, anchor string) verdict {
	c, dir := e.changes, n.path()
	places := c.places
	c.places = nil
	var files []string
	for _, object := range places {
		files = append(files, target.Join(object, ocfl.InventoryName)) // it stands for those that did not change
	}
	if !slices.Contains(places, dir) {
		places = append(places, target.Join(dir, ocfl.ExtensionsName))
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
	return e.judgeFacts(&sheet{shown: n.shown(), fallback: anchor}, facts, err)
}

// checkAttributes looks at the stores that a changed .gitattributes governs,
// since it can damage them in every clone without touching one of their files.
func (e *engine) checkAttributes() error {
	c := e.changes
	stores, err := c.governedStores()
	for _, store := range stores {
		shown := c.onDisk(store.dir)
		if c.warned[store.dir] || e.policy.config.Excludes(shown) {
			continue
		}
		facts := &git.Facts{Dir: store.dir}
		files, err := c.repo.Tracked(store.dir)
		if err == nil {
			facts.Conversion, err = c.repo.Conversion(store.dir, files, c.staged)
		}
		if err := e.tally.add(e.judgeFacts(&sheet{shown: shown, anchor: store.declaration}, facts, err)); err != nil {
			return err
		}
	}
	return err
}

type declaredStore struct{ dir, declaration string }

// governedStores goes by the declarations in the index, so as not to search the disk.
func (c *changes) governedStores() ([]declaredStore, error) {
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

func (e *engine) judgeFacts(s *sheet, facts *git.Facts, err error) verdict {
	if err != nil {
		e.checks.tree.run(ocfl.UnreadTree(err), &s.Reporter)
	} else {
		e.checks.git.run(facts, &s.Reporter)
	}
	return e.policy.judge(s)
}
