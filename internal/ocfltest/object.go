package ocfltest

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"
)

// Change makes a version: it maps logical paths to their new bytes, or to [Removed].
type Change map[string]string

// Removed stands for the bytes of a file that a [Change] deletes.
const Removed = "\x00removed\x00"

// Object describes an object. With a URI as its ID, and otherwise the defaults,
// it gives no finding.
type Object struct {
	ID       string
	Versions []Change

	Spec             string   // "1.1" by default
	Algorithm        string   // "sha512" by default
	Fixity           []string // algorithms
	ContentDirectory string
	Padding          int // the digits in a version's name: 3 gives v001
}

// NewObject describes an object with the defaults.
func NewObject(id string, versions ...Change) Object { return Object{ID: id, Versions: versions} }

// Tree returns the files of the object.
func (o Object) Tree() Tree {
	spec := cmp.Or(o.Spec, "1.1")
	tree := Tree{"0=ocfl_object_" + spec: "ocfl_object_" + spec + "\n"}
	inventory := &Inventory{
		ID:               o.ID,
		Type:             "https://ocfl.io/" + spec + "/spec/#inventory",
		DigestAlgorithm:  cmp.Or(o.Algorithm, "sha512"),
		ContentDirectory: o.ContentDirectory,
		Manifest:         Digests{},
		Versions:         Versions{},
	}
	for _, algorithm := range o.Fixity {
		if inventory.Fixity == nil {
			inventory.Fixity = map[string]Digests{}
		}
		inventory.Fixity[algorithm] = Digests{}
	}
	state := map[string]string{}
	var text string
	for i, change := range o.Versions {
		inventory.Head = fmt.Sprintf("v%0*d", o.Padding, i+1)
		for _, logical := range slices.Sorted(maps.Keys(change)) {
			if data := change[logical]; data == Removed {
				delete(state, logical)
			} else {
				state[logical] = inventory.store(tree, logical, data)
			}
		}
		inventory.Versions[inventory.Head] = newVersion(i+1, state)
		text = JSON(inventory)
		tree.PutWithSidecar(inventory.Head+"/inventory.json", inventory.DigestAlgorithm, text)
	}
	tree.PutWithSidecar("inventory.json", inventory.DigestAlgorithm, text)
	return tree
}

// store adds data to the head version unless the object has it, and returns its digest.
func (inv *Inventory) store(tree Tree, logical, data string) string {
	digest := Digest(inv.DigestAlgorithm, data)
	if inv.Manifest[digest] != nil {
		return digest
	}
	name := inv.Head + "/" + cmp.Or(inv.ContentDirectory, "content") + "/" + logical
	tree[name] = data
	inv.Manifest[digest] = []string{name}
	for algorithm, block := range inv.Fixity {
		value := Digest(algorithm, data)
		block[value] = append(block[value], name)
	}
	return digest
}

func newVersion(number int, digestOf map[string]string) *Version {
	state := Digests{}
	for _, logical := range slices.Sorted(maps.Keys(digestOf)) {
		state[digestOf[logical]] = append(state[digestOf[logical]], logical)
	}
	return &Version{
		Created: time.Date(2024, time.January, number, 0, 0, 0, 0, time.UTC).Format(time.RFC3339),
		Message: fmt.Sprintf("Version %d", number),
		User:    User{Name: "Ingest service", Address: "mailto:ingest@example.org"},
		State:   state,
	}
}
