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
	// RootSidecar is the copy of the root inventory's sidecar.
	RootSidecar Sidecar
	// Markers are the files in "revisions".
	Markers []ShortFile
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
		if marker.IsFile() {
			head.Markers = append(head.Markers, r.readShort(marker))
		}
	}
	return head
}
