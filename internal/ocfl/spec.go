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

// DeclarationAt returns false if a node's name does not look like a declaration. Wrong names such as "0=ocfl_2.0"
// and "1=ocfl_1.1" do look like one. The root's copy of the specification, "ocfl_1.1.txt", does not.
func DeclarationAt(node *Node, prefix string) (Declaration, bool) {
	name := node.Name()
	if node.IsDir() || !strings.HasPrefix(name, "0=") && !EndsLikeDeclaration(name, prefix) {
		return Declaration{}, false
	}
	return Declaration{ShortFile: ShortFile{Node: node}, Spec: specBetween(name, "0="+prefix, "")}, true
}

// EndsLikeDeclaration reports whether a name ends with prefix and a version of the specification.
func EndsLikeDeclaration(name, prefix string) bool {
	at := strings.Index(name, prefix)
	return at >= 0 && !strings.HasPrefix(name, "._") && specBetween(name[at:], prefix, "") != ""
}

// DeclaredSpec returns the latest version declared, unless preferred is among them.
func DeclaredSpec(declarations []Declaration, preferred Spec) (spec Spec) {
	for _, declaration := range declarations {
		if declaration.Spec == preferred && preferred != "" {
			return preferred
		}
		spec = max(spec, declaration.Spec)
	}
	return spec
}
