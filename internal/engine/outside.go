package engine

import (
	"github.com/dustin/go-humanize/english"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// visitFile checks an inventory or a definition that lies outside any store.
func (r *Run) visitFile(n Node) *Outcome {
	file := n.Start.File
	if n.Selected.Part(file) == nil {
		return nil
	}
	batch, source := n.NewBatch(), ocfl.Source{Dir: n.Start.Dir, Entries: []store.Entry{{Name: file}}}
	var tree *ocfl.Tree
	if target.IsMarkdown(file) {
		var definition *ocfl.Definition
		if definition, tree = r.Loader.Definition(source); definition != nil {
			r.Checks.Definition.Run(definition, &batch.Reporter)
		}
	} else {
		var inv *ocfl.Inventory
		if inv, tree = r.Loader.LoneInventory(source); inv.Doc != nil {
			r.Checks.Inventory.RunLarge(isLarge(inv), inv, &batch.Reporter)
		}
		batch.Spec, batch.ID = inv.Spec, inv.ObjectID()
	}
	batch.Anchor = file
	tree.Top.SetListing(nil) // outside a store, a link is no fault
	r.Checks.Tree.Run(tree, &batch.Reporter)
	return &Outcome{Node: n, Kind: LoneFiles, Batch: batch}
}

// visitExtension checks an extension's directory that lies outside any store.
func (r *Run) visitExtension(n Node, source ocfl.Source) *Outcome {
	r.Log.Debug("found an extension's directory outside any store", "path", n.Shown())
	return &Outcome{Node: n, Kind: LoneFiles, Batch: r.checkExtension(n, source).Batch}
}

func (r *Run) checkExtension(n Node, source ocfl.Source) *Checked {
	var siblings []store.Entry
	if n.searchedIn != nil {
		siblings = n.searchedIn.entries
	}
	extension, tree, reader := r.Loader.LoneExtension(source, siblings)
	r.verifier.Extensions(reader, extension)
	reader.Finish()
	batch := n.NewBatch()
	batch.Anchor, batch.Location = anchorIn(tree), source.Name
	r.Checks.Tree.Run(tree, &batch.Reporter)
	r.Checks.Extension.Run(extension, &batch.Reporter)
	return &Checked{Node: n, Source: source, Tree: tree, Extensions: []*ocfl.Extension{extension}, Batch: batch}
}

// loneCounts counts what was checked outside any store. The summary's count of objects does not show it.
type loneCounts struct{ inventories, definitions, extensions int }

// count takes the name of the file, or "" for an extension's directory.
func (c *loneCounts) count(file string) {
	switch {
	case file == "":
		c.extensions++
	case target.IsMarkdown(file):
		c.definitions++
	default:
		c.inventories++
	}
}

func (c loneCounts) remarks() (remarks []string) {
	add := func(count int, singular, plural, limit string) {
		if count > 0 {
			remarks = append(remarks, "Checked "+english.Plural(count, singular, plural)+" outside any store."+limit)
		}
	}
	add(c.inventories, "inventory", "inventories", " Sidecars and content are checked only in an object.")
	add(c.definitions, "extension definition", "", "")
	add(c.extensions, "extension directory", "extension directories", "")
	return remarks
}
