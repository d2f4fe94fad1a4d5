package ocfl

// Names in a mutable head's directory.
const (
	MutableHeadDirName   = "head"
	RevisionsName        = "revisions"
	RootInventoryCopyOf  = "root-inventory.json"
	MutableHeadDirectory = ExtensionsName + "/" + MutableHeadName + "/" + MutableHeadDirName
)

// MutableHead is the directory of extension 0005. Its inventory and content are
// loaded like those of a version.
type MutableHead struct {
	*Node
	// Dir is the directory "head", or nil.
	Dir *VersionDir
	// Inventory is the one in Dir, or nil. It is read last, and so stays in memory.
	Inventory *Inventory
	// RootSidecar is the copy of the root inventory's sidecar.
	RootSidecar Sidecar
	// Markers are all that is in "revisions".
	Markers []ShortFile
}

// Active reports whether the head has its inventory, or may have it out of sight.
func (h *MutableHead) Active() bool {
	inventory, hidden := h.Find(MutableHeadDirName + "/" + InventoryName)
	return hidden || inventory != nil && !inventory.IsDir()
}

// HoldsListed reports whether the node is a listed file, or has one beneath it.
func (n *Node) HoldsListed() bool {
	for node := range n.Descendants() {
		if node.Listed != nil {
			return true
		}
	}
	return n.Listed != nil
}

func (r *reader) loadMutableHead(o *Object) *MutableHead {
	node := o.Top.Child(ExtensionsName).Child(MutableHeadName)
	if !node.IsDir() || !node.entered {
		return nil
	}
	head := &MutableHead{Node: node, RootSidecar: r.readSidecar(node, RootInventoryCopyOf, o.Inventory.Algorithm)}
	if dir := node.Child(MutableHeadDirName); dir.IsDir() {
		head.Dir = &VersionDir{Node: dir, Mutable: true, Inventory: documentIn(dir, InventoryName)}
	}
	for marker := range node.Child(RevisionsName).Entries() {
		head.Markers = append(head.Markers, r.readShort(marker))
	}
	return head
}
