package ocfltest

import "maps"

// An Edit changes a tree. The functions below make the common ones, for use in tables of tests.
type Edit func(Tree)

// With returns a copy of the tree after the edits. A nil edit changes nothing.
func (t Tree) With(edits ...Edit) Tree {
	edited := Tree{}
	maps.Copy(edited, t)
	All(edits...)(edited)
	return edited
}

// All makes several edits, in order.
func All(edits ...Edit) Edit {
	return func(t Tree) {
		for _, edit := range edits {
			if edit != nil {
				edit(t)
			}
		}
	}
}

// Put sets a file, and leaves its sidecar as it is. A name that ends in "/" makes an empty directory.
func Put(name, data string) Edit { return func(t Tree) { t[name] = data } }

// Rewrite sets a file, and updates its sidecar if it has one.
func Rewrite(name, data string) Edit {
	return func(t Tree) {
		t[name] = data
		t.Edit(name, func(text string) string { return text })
	}
}

// Replace is [Tree.Replace] as an Edit.
func Replace(name, from, to string) Edit { return func(t Tree) { t.Replace(name, from, to) } }

// Remove is [Tree.Remove] as an Edit.
func Remove(names ...string) Edit { return func(t Tree) { t.Remove(names...) } }

// Move is [Tree.Move] as an Edit.
func Move(from, to string) Edit { return func(t Tree) { t.Move(from, to) } }
