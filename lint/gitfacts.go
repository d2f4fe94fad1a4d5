package lint

import (
	"slices"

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
	s := &sheet{shown: n.shown(), fallback: anchor}
	if facts, err := c.repo.Facts(dir, files, places, c.staged); err != nil {
		e.checks.tree.run(ocfl.UnreadTree(err), &s.Reporter)
	} else {
		e.checks.git.run(facts, &s.Reporter)
	}
	return e.policy.judge(s)
}
