package ocfl

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// inventoryPassage takes an object's inventories through memory a few at a time.
// Each is read once, visited, and held only until the pool has hashed it.
type inventoryPassage struct {
	*reader
	object    *Object
	rootBytes []byte
	visit     func(*Inventory)

	hashing []hashingInventory // oldest first
	held    int                // bytes in hashing
}

type hashingInventory struct {
	seal   *Seal
	buffer []byte
}

// heldBytes is enough to keep the vector lanes busy on a long history.
const heldBytes = 56 << 20

// run goes from the latest version back, so that each buffer fits all the rest.
func (p *inventoryPassage) run() {
	o := p.object
	o.Current = o.Inventory
	if o.Inventory.Doc != nil {
		o.Seal = p.startSeal(&o.Top, o.Inventory.Node, p.rootBytes, o.Inventory.Algorithm)
	}
	if o.Inventory.Missing() {
		o.loneSidecar = p.readSidecar(&o.Top, InventoryName, digest.Unknown)
	}
	o.Head = p.findHead()
	head := o.Head
	var copied *Inventory
	if head != nil {
		copied = p.readHead(head)
	}
	if o.Inventory.Doc != nil {
		p.take(o.Inventory)
	}
	p.take(copied)
	for _, dir := range slices.Backward(o.Versions) {
		if dir != head {
			p.take(p.readEarlier(dir))
		}
	}
	if mutable := o.MutableHead; mutable != nil && mutable.Dir != nil {
		mutable.Inventory = p.readEarlier(mutable.Dir)
		p.take(mutable.Inventory)
	}
}

// findHead believes the root inventory, unless that disagrees with the directories,
// and its sidecar is that of another version's inventory.
func (p *inventoryPassage) findHead() *VersionDir {
	o := p.object
	if len(o.Versions) == 0 {
		return nil
	}
	last, latest := o.Versions[len(o.Versions)-1], o.Inventory.Latest()
	if latest == "" || latest == last.Version {
		return last
	}
	if o.Seal.finish(); o.Seal.Broken() {
		for _, dir := range slices.Backward(o.Versions) {
			if own := p.readSidecar(dir.Node, InventoryName, o.Seal.Sidecar.Algorithm); own.Agrees(&o.Seal.Sidecar) {
				return dir
			}
		}
	}
	return o.VersionDir(latest)
}

// take visits an inventory, unless it is nil. A root inventory that its copy
// refutes says nothing of the object.
func (p *inventoryPassage) take(inv *Inventory) {
	if inv == nil {
		return
	}
	o := p.object
	inv.Object, inv.Spec = o, o.Spec
	if inv.Dir != nil || inv == o.Current {
		o.learnFrom(inv)
		o.Content.claimAll(&o.Top, inv, inv != o.Current)
	}
	p.visit(inv)
}

// readHead returns the head's copy of the root inventory only if the two differ.
func (p *inventoryPassage) readHead(dir *VersionDir) *Inventory {
	o, root := p.object, p.object.Inventory
	raw, ok := p.readWith(dir.Inventory.Node, MaxInventorySize, func(file store.File) (raw []byte, err error) {
		if root.Doc == nil || file.Info().Size != int64(len(p.rootBytes)) {
			return p.readWhole(file)
		}
		raw, dir.SameAsRoot, err = readUnlessSame(file, p.rootBytes)
		return raw, err
	})
	if !ok {
		return nil
	}
	if dir.SameAsRoot {
		dir.Seal, dir.Spec, dir.TypePlace = p.readSeal(dir.Node, dir.Inventory.Node, root.Algorithm), root.TypeSpec(), root.At(root.Type.Offset)
		return nil
	}
	inv := p.parseInventory(dir.Inventory, raw, nil)
	inv.Dir, dir.Seal = dir, p.startSeal(dir.Node, dir.Inventory.Node, raw, inv.Algorithm)
	if root.Doc != nil {
		dir.DiffersAt = commonPrefix(root.Doc.Text, inv.Doc.Text)
	}
	dir.Seal.finish()
	o.Seal.finish()
	if inv.Usable() && dir.Seal.Holds() && (o.Seal.Broken() || !root.Usable()) {
		o.Current = inv
		o.settleSpec()
	} else if root.Usable() {
		inv.Base = root
	}
	return inv
}

func (p *inventoryPassage) readEarlier(dir *VersionDir) *Inventory {
	raw, ok := p.readWith(dir.Inventory.Node, MaxInventorySize, func(file store.File) ([]byte, error) {
		p.admit(file)
		return readAll(file, p.buffer(int(file.Info().Size)+1))
	})
	if !ok {
		return nil
	}
	inv := p.parseInventory(dir.Inventory, raw, p.object.Current)
	inv.Dir, dir.Seal = dir, p.startSeal(dir.Node, dir.Inventory.Node, raw, inv.Algorithm)
	p.hashing, p.held = append(p.hashing, hashingInventory{&dir.Seal, raw}), p.held+cap(raw)
	return inv
}

// buffer returns room for size bytes. Fresh memory is dear, so it takes a buffer
// that the pool is done with, and waits for one if too much is held.
func (p *inventoryPassage) buffer(size int) []byte {
	for len(p.hashing) > 0 && (p.held+size > heldBytes || p.hashing[0].seal.ready()) {
		oldest := p.hashing[0]
		oldest.seal.finish()
		p.hashing[0] = hashingInventory{}
		if p.hashing, p.held = p.hashing[1:], p.held-cap(oldest.buffer); size <= cap(oldest.buffer) {
			return oldest.buffer[:0]
		}
	}
	return make([]byte, 0, size)
}

// finish waits for all the digests. The head's copy of the root inventory is not hashed again.
func (p *inventoryPassage) finish() {
	for _, inventory := range p.hashing {
		inventory.seal.finish()
	}
	o := p.object
	o.Seal.finish()
	if head := o.Head; head != nil && head.SameAsRoot {
		if head.Seal.Sums = o.Seal.Sums; !head.Seal.Holds() {
			head.Seal.start(p.pool, p.rootBytes)
			head.Seal.finish()
		}
	}
}

// readUnlessSame compares a file with known bytes of its size, without holding a
// second copy. Only if they differ does it return the file's bytes.
func readUnlessSame(file store.File, known []byte) (raw []byte, same bool, err error) {
	const largestChunk = 256 << 10
	buffer := make([]byte, 0, min(len(known)+1, largestChunk))
	for at := 0; ; at += len(buffer) {
		if buffer, err = fill(file, buffer[:0]); err != nil || !bytes.HasPrefix(known[at:], buffer) {
			raw = append(append(make([]byte, 0, max(len(known), at+len(buffer))+1), known[:at]...), buffer...)
			if err == nil && len(buffer) == cap(buffer) {
				raw, err = readAll(file, raw)
			}
			return raw, false, err
		}
		if len(buffer) < cap(buffer) {
			if end := at + len(buffer); end < len(known) {
				return nil, false, store.ErrChanged
			}
			return nil, true, nil
		}
	}
}

// commonPrefix stops at the start of a character.
func commonPrefix(a, b []byte) (length int) {
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	for length > 0 && length < len(a) && !utf8.RuneStart(a[length]) {
		length--
	}
	return length
}
