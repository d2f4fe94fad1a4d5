package lint

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/census"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/codes"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// openRoot is a storage root whose objects are being checked.
type openRoot struct {
	*ocfl.Root
	// at is the root's own node.
	at node
	// stopped lists the codes and families that its faults keep its objects from being checked for.
	stopped []string
	// roll is touched only on delivery, but for its Anchor.
	roll census.Roll
}

func (e *engine) visitRoot(n node, source ocfl.Source, p pass) (*outcome, children) {
	root := e.loader.Root(source)
	s := n.sheet()
	s.Spec, s.Anchor = root.Spec, anchorIn(&root.Tree)
	e.checks.Tree.Run(&root.Tree, &s.Reporter)
	e.checks.Root.Run(root, &s.Reporter)
	for _, extension := range root.Extensions {
		e.checks.Extension.Run(extension, &s.Reporter)
	}
	isBranch := func(name string) bool {
		return name != ocfl.ExtensionsName && !slices.Contains(root.GitDirectories, name)
	}
	if !namesOwnFile(n.wanted, source.Entries, isBranch) || !namesOwnFile(n.changed, source.Entries, isBranch) {
		s.Faults = slices.DeleteFunc(s.Faults, func(f *check.Fault) bool { return stoppedInObjects(f) == nil })
	}

	open := &openRoot{Root: root, at: n, roll: census.Roll{Census: ocfl.Census{Root: root}, Shown: s.Shown}}
	for _, fault := range s.Faults {
		open.stopped = append(open.stopped, stoppedInObjects(fault)...)
	}
	if s.Anchor != "" {
		open.roll.Anchor = target.Show(s.Shown, s.Anchor)
	}
	n.root = open
	if p.enterRoot != nil {
		p.enterRoot(&n, s)
	}
	out := &outcome{node: n, Verdict: e.policy.Judge(s), found: true}
	return out, thenLast(subdirectories(n, source.Entries, isBranch), n, e.leaveRoot)
}

// stops takes nil for no root.
func (root *openRoot) stops(code string) bool {
	return root != nil && slices.ContainsFunc(root.stopped, func(name string) bool { return codes.Matches(name, code) })
}

// stoppedInObjects returns what a fault of a root keeps its objects from being
// checked for. Such a fault is reported even when only some of them were asked for.
func stoppedInObjects(fault *check.Fault) (stopped []string) {
	const place, properties = "E083", "OVP"
	name, rest, _ := strings.Cut(fault.Place.Path, "/")
	extension, _, _ := strings.Cut(rest, "/")
	binds := ocfl.BindsObjects(name, extension) || fault.Place.Path == ocfl.ExtensionsName
	// A link stops whole families wherever it is.
	if isUnchecked(fault) || binds && slices.Contains(fault.Blocked, properties) {
		return []string{place, properties}
	}
	for _, code := range fault.Blocked {
		if code == place || code != properties && codes.Family(code) == properties {
			stopped = append(stopped, code)
		}
	}
	return stopped
}

func (e *engine) visitBranch(n node, source ocfl.Source) (*outcome, children) {
	all := func(string) bool { return true }
	next := subdirectories(n, source.Entries, all)
	if !namesOwnFile(n.wanted, source.Entries, all) || !namesOwnFile(n.changed, source.Entries, all) {
		return nil, next
	}
	branch := &ocfl.Branch{Tree: ocfl.ListedTree(source.Entries), Root: n.root.Root, Location: n.location()}
	var r check.Reporter
	e.checks.Tree.Run(branch.Tree, &r)
	e.checks.Branch.Run(branch, &r)
	if len(r.Faults) == 0 {
		return nil, next
	}
	s := n.sheet()
	s.Reporter = r
	linked := slices.ContainsFunc(source.Entries, func(entry store.Entry) bool { return entry.Kind == store.Symlink })
	return &outcome{node: n, Verdict: e.policy.Judge(s), unseen: linked}, next
}

// leaveRoot runs the checks that need all of a root's objects.
func (e *engine) leaveRoot(o *outcome) {
	roll := &o.root.roll
	if e.forMerge != nil {
		e.forMerge.AddRoot(o.position(), roll, e.checks, e.policy)
		return
	}
	o.Verdict = e.policy.Judge(roll.Check(e.checks))
	e.tally.InvalidObjects += roll.NewlyInvalid(o.Verdict)
}
