package lint

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// openRoot is a storage root whose objects are being checked.
type openRoot struct {
	*ocfl.Root
	// at is the root's own node.
	at  node
	key string
	// anchor is a shown file of the root.
	anchor string

	// The rest is touched only on delivery.
	census ocfl.Census
	// valid holds the locations in census.Others of the objects that were checked and passed.
	valid map[string]bool
}

func (e *engine) visitRoot(n node, source ocfl.Source) (*outcome, children) {
	root := e.loader.Root(source)
	s := n.sheet()
	s.spec, s.anchor = root.Spec, anchorIn(&root.Tree)
	e.checks.tree.run(&root.Tree, &s.Reporter)
	e.checks.root.run(root, &s.Reporter)
	for _, extension := range root.Extensions {
		e.checks.extension.run(extension, &s.Reporter)
	}
	isBranch := func(name string) bool {
		return name != ocfl.ExtensionsName && !slices.Contains(root.GitDirectories, name)
	}
	if !namesOwnFile(n.wanted, source.Entries, isBranch) || !namesOwnFile(n.changed, source.Entries, isBranch) {
		s.Faults = slices.DeleteFunc(s.Faults, func(f *check.Fault) bool { return !concernsObjects(f) })
	}
	e.changes.hintUnstaged(n, s)

	open := &openRoot{Root: root, at: n, key: n.key, census: ocfl.Census{Root: root}, valid: map[string]bool{}}
	if s.anchor != "" {
		open.anchor = target.Show(s.shown, s.anchor)
	}
	n.root = open
	if reachesAllObjects(n.changed) {
		n.changed = target.Everything
	}
	if e.seeking != nil {
		n.wanted = e.seeking.within(root, n.wanted)
	}
	out := &outcome{node: n, verdict: e.policy.judge(s), found: true}
	return out, thenLast(subdirectories(n, source.Entries, isBranch), n, func() *outcome { return e.leaveRoot(open) })
}

// concernsObjects picks the faults of a root that are reported when only some of
// its objects were asked for: those that keep an object from being fully checked.
func concernsObjects(fault *check.Fault) bool {
	name, rest, _ := strings.Cut(fault.Place.Path, "/")
	extension, _, _ := strings.Cut(rest, "/")
	binds := ocfl.BindsObjects(name, extension) || fault.Place.Path == ocfl.ExtensionsName
	return isUnchecked(fault) || binds && slices.ContainsFunc(fault.Stopped, func(code string) bool {
		return code == "E083" || strings.HasPrefix(code, "OVP")
	})
}

// reachesAllObjects reports whether a root's changes are to files that its objects depend on.
func reachesAllObjects(changed *target.Scope) bool {
	return slices.ContainsFunc(changed.Names(), func(name string) bool {
		return ocfl.BindsObjects(name, "") ||
			slices.ContainsFunc(changed.Part(name).Names(), func(extension string) bool { return ocfl.BindsObjects(name, extension) })
	})
}

func (e *engine) visitBranch(n node, source ocfl.Source) (*outcome, children) {
	all := func(string) bool { return true }
	next := subdirectories(n, source.Entries, all)
	if !namesOwnFile(n.wanted, source.Entries, all) || !namesOwnFile(n.changed, source.Entries, all) {
		return nil, next
	}
	branch := &ocfl.Branch{Tree: ocfl.ListedTree(source.Entries), Root: n.root.Root, Location: n.location()}
	var r check.Reporter
	e.checks.tree.run(branch.Tree, &r)
	e.checks.branch.run(branch, &r)
	if len(r.Faults) == 0 {
		return nil, next
	}
	s := n.sheet()
	s.Reporter = r
	linked := slices.ContainsFunc(source.Entries, func(entry store.Entry) bool { return entry.Kind == store.Symlink })
	return &outcome{node: n, verdict: e.policy.judge(s), unseen: linked}, next
}

// count adds an object to the census.
func (root *openRoot) count(location string, object *objectOutcome, valid bool) {
	root.census.Add(ocfl.Resident{ID: object.id, Location: location}, object.placed)
	if valid && !object.placed {
		root.valid[location] = true
	}
}

// leaveRoot runs the checks that need all of a root's objects.
func (e *engine) leaveRoot(root *openRoot) *outcome {
	if e.night.postpones(root) {
		return nil
	}
	if e.sharing != nil {
		e.sharing.addRoot(e, root)
		return nil
	}
	s := root.sheet()
	e.checks.census.run(&root.census, &s.Reporter)
	out := &outcome{node: root.at, verdict: e.policy.judge(s)}
	e.tally.InvalidObjects += newlyInvalid(out.verdict, root.at.shown(), root.valid)
	if e.changes != nil {
		out.add(e.checkGit(root.at, root.anchor))
	}
	return out
}

func (root *openRoot) sheet() *sheet { return &sheet{shown: root.at.shown(), fallback: root.anchor} }

// newlyInvalid counts the objects that had passed, but fail among the others of their root.
func newlyInvalid(v verdict, shownRoot string, valid map[string]bool) (count int) {
	for _, finding := range v.findings {
		location := finding.ObjectPath
		if shownRoot != "." {
			location = strings.TrimPrefix(location[min(len(shownRoot), len(location)):], "/")
		}
		if isDamage(finding) && valid[location] {
			count++
		}
	}
	return count
}
