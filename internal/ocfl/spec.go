package ocfl

import "strings"

// Names that the specification fixes.
const (
	InventoryName           = "inventory.json"
	DraftInventoryName      = "inventory.jsonld"
	LayoutFileName          = "ocfl_layout.json"
	ExtensionsName          = "extensions"
	LogsName                = "logs"
	ConfigName              = "config.json"
	DefaultContentDirectory = "content"

	// ObjectDeclarationPrefix and RootDeclarationPrefix come between "0=" and the version.
	ObjectDeclarationPrefix = "ocfl_object_"
	RootDeclarationPrefix   = "ocfl_"
)

// Spec is a version of the OCFL specification. Later ones compare as greater.
type Spec string

// The versions. The zero value means not known.
const (
	Spec10 Spec = "1.0"
	Spec11 Spec = "1.1"
	Latest      = Spec11
)

// Specs lists the versions, earliest first.
var Specs = []Spec{Spec10, Spec11}

const (
	inventoryTypePrefix = "https://ocfl.io/"
	inventoryTypeSuffix = "/spec/#inventory"
)

// InventoryType returns the "type" of an inventory of this version.
func (s Spec) InventoryType() string { return inventoryTypePrefix + string(s) + inventoryTypeSuffix }

// specBetween returns the version that text names between a prefix and a suffix.
func specBetween(text, prefix, suffix string) Spec {
	text, starts := strings.CutPrefix(text, prefix)
	text, ends := strings.CutSuffix(text, suffix)
	for _, spec := range Specs {
		if starts && ends && text == string(spec) {
			return spec
		}
	}
	return ""
}

// Declaration is a file that declares an object or a root, or seems meant to.
type Declaration struct {
	ShortFile
	// Spec is the version that its name declares, or "" if the name is wrong.
	Spec Spec
}

func (r *reader) readDeclarations(prefix string) []Declaration {
	var declarations []Declaration
	for node := range r.tree.Top.Entries() {
		if node.IsDir() || !resemblesDeclaration(node.Name(), prefix) {
			continue
		}
		declaration := Declaration{ShortFile: ShortFile{Node: node}, Spec: specBetween(node.Name(), "0="+prefix, "")}
		if declaration.Spec != "" {
			declaration.ShortFile = r.readShort(node)
		}
		declarations = append(declarations, declaration)
	}
	return declarations
}

// resemblesDeclaration takes in "0=ocfl_2.0" and "1=ocfl_1.1", but not the copy
// of the specification that a root may keep as "ocfl_1.1.txt".
func resemblesDeclaration(name, prefix string) bool {
	return strings.HasPrefix(name, "0=") || endsLikeDeclaration(name, prefix)
}

func endsLikeDeclaration(name, prefix string) bool {
	at := strings.Index(name, prefix)
	return at >= 0 && !strings.HasPrefix(name, "._") && specBetween(name[at:], prefix, "") != ""
}

// declaredSpec returns the latest version declared, unless preferred is among them.
func declaredSpec(declarations []Declaration, preferred Spec) (spec Spec) {
	for _, declaration := range declarations {
		if declaration.Spec == preferred && preferred != "" {
			return preferred
		}
		spec = max(spec, declaration.Spec)
	}
	return spec
}
