package engine

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/codes"
	"github.com/ocfl-lint/ocfl-lint/internal/ext"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Root is a storage root whose objects are being checked.
type Root struct {
	*ocfl.Root
	// Node is the root's own directory.
	Node Node
	// Objects is changed only on delivery. Its Anchor never changes.
	Objects *RootObjects

	// blocked lists the codes and families that its objects cannot be checked for, because of its own faults.
	blocked []string
}

// Blocks reports whether a fault of the root keeps its objects from being checked for a code. The root may be nil.
func (root *Root) Blocks(code string) bool {
	return root != nil && slices.ContainsFunc(root.blocked, func(name string) bool { return codes.Matches(name, code) })
}

// ObjectAt returns the node of the object at a location in the root.
func (root *Root) ObjectAt(location string) Node {
	n := root.Node.Start.ObjectOutsideRoot(slash.Join(root.Node.Key, location))
	n.Root = root
	return n
}

// checkRoot checks a root's own files.
func (r *Run) checkRoot(n Node, source ocfl.Source) *Checked {
	model, reader := r.Loader.Root(source)
	r.verifier.Extensions(reader, model.Extensions...)
	reader.Finish()
	batch := n.NewBatch()
	batch.Spec, batch.Anchor = model.Spec, anchorIn(&model.Tree)
	r.Checks.Tree.Run(&model.Tree, &batch.Reporter)
	r.Checks.Root.Run(model, &batch.Reporter)
	for _, extension := range model.Extensions {
		r.Checks.Extension.Run(extension, &batch.Reporter)
	}
	return &Checked{
		Node: n, Source: source, Tree: &model.Tree, StorageRoot: model, Extensions: model.Extensions, Batch: batch,
	}
}

func (r *Run) visitRoot(n Node, source ocfl.Source, p pass) (*Outcome, steps) {
	checked := r.checkRoot(n, source)
	model, batch := checked.StorageRoot, checked.Batch
	r.Log.Debug("found a storage root", "path", n.Shown(), "version", model.Spec, "layout", model.LayoutName)
	isBranch := func(name string) bool {
		return name != ocfl.ExtensionsName && !slices.Contains(model.GitDirectories, name)
	}
	if !n.includesOwnFiles(source.Entries, isBranch) {
		batch.Faults = slices.DeleteFunc(batch.Faults, func(f *check.Fault) bool { return blockedInObjects(f) == nil })
	}

	root := &Root{Root: model, Node: n, Objects: n.Start.keptObjects[n.Key]}
	if root.Objects == nil {
		root.Objects = &RootObjects{ObjectIndex: ocfl.ObjectIndex{Root: model}, Shown: batch.Shown}
		if batch.Anchor != "" {
			root.Objects.Anchor = batch.ShowFile(batch.Anchor)
		}
	}
	for _, fault := range batch.Faults {
		root.blocked = append(root.blocked, blockedInObjects(fault)...)
	}
	n.Root = root
	if p.enterRoot != nil {
		p.enterRoot(&n, batch)
	}
	end := ready(&Outcome{Node: n, Kind: RootEnd, complete: r.leaveRoot})
	return &Outcome{Node: n, Kind: RootStart, Batch: batch}, chain(subdirectories(n, source.Entries, isBranch), end)
}

// blockedInObjects returns what a fault of a root keeps its objects from being checked for.
// Such a fault is reported even when only some of the objects were asked for.
func blockedInObjects(fault *check.Fault) (blocked []string) {
	const needsRoot = trait.NeedsLayout | trait.NeedsRegistry
	name, rest, _ := strings.Cut(fault.Place.Path, "/")
	extension, _, _ := strings.Cut(rest, "/")
	binds := ext.AffectsObjects(name, extension) || fault.Place.Path == ocfl.ExtensionsName
	// A link blocks whole families wherever it is, but that matters only in a file that objects depend on.
	blocksFamily := func(code string) bool { return slices.Contains(fault.Blocked, codes.Family(code)) }
	if IsUnchecked(fault) || binds && slices.ContainsFunc(catalog.CodesWith(trait.NeedsRegistry), blocksFamily) {
		return catalog.CodesWith(needsRoot)
	}
	for _, code := range fault.Blocked {
		if catalog.Has(code, needsRoot) {
			blocked = append(blocked, code)
		}
	}
	return blocked
}

// visitBranch checks a directory of a root's hierarchy that is not an object.
func (r *Run) visitBranch(n Node, source ocfl.Source) (*Outcome, steps) {
	all := func(string) bool { return true }
	next := subdirectories(n, source.Entries, all)
	if !n.includesOwnFiles(source.Entries, all) {
		return nil, next
	}
	batch := r.checkBranch(n, source).Batch
	if len(batch.Faults) == 0 {
		return nil, next
	}
	hasLink := slices.ContainsFunc(source.Entries, func(entry store.Entry) bool { return entry.Kind == store.Symlink })
	return &Outcome{Node: n, Batch: batch, Unseen: hasLink}, next
}

func (r *Run) checkBranch(n Node, source ocfl.Source) *Checked {
	branch := &ocfl.Branch{Tree: ocfl.TreeOf(source.Entries), Root: n.Root.Root, Location: n.Location()}
	batch := n.NewBatch()
	r.Checks.Tree.Run(branch.Tree, &batch.Reporter)
	r.Checks.Branch.Run(branch, &batch.Reporter)
	return &Checked{Node: n, Source: source, Tree: branch.Tree, Batch: batch}
}

// leaveRoot runs the checks that need all objects of a root.
func (r *Run) leaveRoot(o *Outcome) error {
	for _, hooks := range r.hooksFor(o.Node) {
		if hooks.LeaveRoot == nil {
			continue
		}
		if err := hooks.LeaveRoot(o.Root); err != nil {
			return err
		}
	}
	if r.merger != nil {
		r.merger.DeferRoot(o)
		return nil
	}
	o.Batch = o.Root.Objects.Check(r.Checks)
	r.applyPolicy(o)
	r.Summary.InvalidObjects += o.Root.Objects.NewlyInvalid(o.Result)
	return nil
}
