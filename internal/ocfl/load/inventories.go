package load

import (
	"bytes"
	"slices"
	"sync"
	"unicode/utf8"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// inventoryLoader reads an object's inventories, with only a few of them in memory at a time.
// Each is read once, visited, and kept only until the pool has hashed it.
type inventoryLoader struct {
	*Reader
	object    *ocfl.Object
	rootBytes []byte

	hashing []hashingInventory // oldest first
	held    int                // bytes in hashing
}

type hashingInventory struct {
	check  *ocfl.SidecarCheck
	buffer []byte
}

// heldBytes is enough to keep the vector lanes busy on a long history.
const heldBytes = 56 << 20

// run goes from the latest version back, so that each buffer is large enough for all the remaining inventories.
func (l *inventoryLoader) run(visit func(*ocfl.Inventory)) {
	o := l.object
	o.Current = o.Inventory
	if o.Inventory.Doc != nil {
		o.SidecarCheck = l.startSidecarCheck(&o.Top, o.Inventory, l.rootBytes)
	}
	if o.Inventory.Missing() {
		o.LoneSidecar = l.ReadSidecar(&o.Top, ocfl.InventoryName, digest.Unknown)
	}
	var headCopy *ocfl.Inventory
	if o.Head = l.findHead(); o.Head != nil {
		headCopy = l.readHead(o.Head)
	}
	if o.Inventory.Doc != nil {
		l.add(o.Inventory, visit)
	}
	l.add(headCopy, visit)
	for _, dir := range slices.Backward(o.Versions) {
		if dir != o.Head {
			l.add(l.readEarlier(dir), visit)
		}
	}
	if mutable := o.MutableHead; mutable != nil && mutable.Dir != nil {
		mutable.Inventory = l.readEarlier(mutable.Dir)
		l.add(mutable.Inventory, visit)
	}
}

// findHead returns the directory of the root inventory's latest version. There is one exception: if that is not the
// last directory, and the root sidecar belongs to another version's inventory, then that version is the head.
func (l *inventoryLoader) findHead() *ocfl.VersionDir {
	o := l.object
	if len(o.Versions) == 0 {
		return nil
	}
	last, latest := o.Versions[len(o.Versions)-1], o.Inventory.Latest()
	if latest == "" || latest == last.Version {
		return last
	}
	if o.SidecarCheck.Wait(); o.SidecarCheck.Mismatches() {
		root := &o.SidecarCheck.Sidecar
		for _, dir := range slices.Backward(o.Versions) {
			if own := l.ReadSidecar(dir.Node, ocfl.InventoryName, root.Algorithm); own.SameDigest(root) {
				return dir
			}
		}
	}
	return o.VersionDir(latest)
}

// add records and visits an inventory, unless it is nil.
// A root inventory that is known to be damaged is only visited.
func (l *inventoryLoader) add(inv *ocfl.Inventory, visit func(*ocfl.Inventory)) {
	if inv == nil {
		return
	}
	o := l.object
	inv.Object, inv.Spec = o, o.Spec
	if inv.Dir != nil || inv == o.Current {
		copyFacts(o, inv)
		o.AddInventory(inv)
	}
	visit(inv)
}

// readHead returns the head's copy of the root inventory only if the two differ.
func (l *inventoryLoader) readHead(dir *ocfl.VersionDir) *ocfl.Inventory {
	o, root := l.object, l.object.Inventory
	raw, ok := l.readWith(dir.Inventory.Node, ocfl.MaxInventorySize, func(file store.File) (raw []byte, err error) {
		if root.Doc == nil || file.Info().Size != int64(len(l.rootBytes)) {
			return l.readWhole(file)
		}
		raw, dir.SameAsRoot, err = readUnlessSame(file, l.rootBytes)
		return raw, err
	})
	if !ok {
		return nil
	}
	if dir.SameAsRoot {
		dir.SidecarCheck = l.newSidecarCheck(dir.Node, dir.Inventory.Node, root.Algorithm)
		dir.Spec, dir.TypePlace = root.TypeSpec(), root.At(root.Type.Offset)
		return nil
	}
	inv := l.parseInventory(dir.Inventory, raw, nil)
	inv.Dir, dir.SidecarCheck = dir, l.startSidecarCheck(dir.Node, inv, raw)
	if root.Doc != nil {
		dir.DiffersAt = commonPrefix(root.Doc.Text, inv.Doc.Text)
	}
	dir.SidecarCheck.Wait()
	o.SidecarCheck.Wait()
	if inv.Usable() && dir.SidecarCheck.Matches() && (o.SidecarCheck.Mismatches() || !root.Usable()) {
		l.loader.log.Debug("using the head version's inventory, because the root inventory is missing or damaged",
			"object", inv.ObjectID(), "inventory", inv.Path)
		o.Current = inv
		chooseSpec(o)
	} else if root.Usable() {
		inv.Base = root
	}
	return inv
}

func (l *inventoryLoader) readEarlier(dir *ocfl.VersionDir) *ocfl.Inventory {
	raw, ok := l.readWith(dir.Inventory.Node, ocfl.MaxInventorySize, func(file store.File) ([]byte, error) {
		l.takeSlot(file)
		return readAll(file, l.buffer(int(file.Info().Size)+1))
	})
	if !ok {
		return nil
	}
	inv := l.parseInventory(dir.Inventory, raw, l.object.Current)
	inv.Dir, dir.SidecarCheck = dir, l.startSidecarCheck(dir.Node, inv, raw)
	l.hashing, l.held = append(l.hashing, hashingInventory{&dir.SidecarCheck, raw}), l.held+cap(raw)
	return inv
}

func (l *inventoryLoader) startSidecarCheck(dir *ocfl.Node, inv *ocfl.Inventory, raw []byte) ocfl.SidecarCheck {
	check := l.newSidecarCheck(dir, inv.Node, inv.Algorithm)
	check.Start(l.loader.pool, raw)
	return check
}

// buffer returns room for size bytes. New memory is slow to get, so it reuses a buffer that the pool has finished
// with. It waits for one if too many bytes are held.
func (l *inventoryLoader) buffer(size int) []byte {
	for len(l.hashing) > 0 && (l.held+size > heldBytes || l.hashing[0].check.Ready()) {
		oldest := l.hashing[0]
		oldest.check.Wait()
		l.hashing[0] = hashingInventory{}
		if l.hashing, l.held = l.hashing[1:], l.held-cap(oldest.buffer); size <= cap(oldest.buffer) {
			return oldest.buffer[:0]
		}
	}
	return make([]byte, 0, size)
}

// WaitForSidecars completes the SidecarCheck of each inventory. Finish calls it, so that inventories and content
// are hashed at the same time. Call it earlier only if you need those results before fixity.
func (r *Reader) WaitForSidecars() {
	l := r.inventories
	if l.object == nil {
		return
	}
	r.inventories = inventoryLoader{}
	for _, inventory := range l.hashing {
		inventory.check.Wait()
	}
	o := l.object
	o.SidecarCheck.Wait()
	// The head's copy has the root inventory's bytes, so normally it needs no hashing of its own.
	if head := o.Head; head != nil && head.SameAsRoot {
		if head.SidecarCheck.Sums = o.SidecarCheck.Sums; !head.SidecarCheck.Matches() {
			r.CheckSidecar(&head.SidecarCheck, l.rootBytes)
		}
	}
}

const chunkSize = 64 << 10

var chunks = sync.Pool{New: func() any { return new([chunkSize]byte) }}

// readUnlessSame compares a file with known bytes of the same size, without holding a second copy.
// It returns the file's bytes only if they differ.
func readUnlessSame(file store.File, known []byte) (raw []byte, same bool, err error) {
	chunk := chunks.Get().(*[chunkSize]byte)
	defer chunks.Put(chunk)
	buffer := chunk[:0:min(len(known)+1, chunkSize)]
	for at := 0; ; at += len(buffer) {
		if buffer, err = ocfl.Fill(file, buffer[:0]); err != nil || !bytes.HasPrefix(known[at:], buffer) {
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
