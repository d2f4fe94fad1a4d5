package ocfl

// Root is a storage root's own files. Its hierarchy and objects are loaded separately.
type Root struct {
	Tree
	Declarations []Declaration
	// Spec is the version whose codes apply. It is never empty.
	Spec Spec

	LayoutFile Document
	// LayoutName is the extension that LayoutFile names, or "".
	LayoutName string
	// Layout is nil if the paths of objects cannot be computed.
	Layout Layout
	// LayoutHasNoDirectory is true if the layout is a known one, and its extension directory is absent.
	LayoutHasNoDirectory bool
	// MisspeltKey is a key in the layout's config that was probably meant as the parameter MeantKey.
	MisspeltKey, MeantKey string

	Extensions []*Extension
}

// Layout maps an object's id to its path in the storage root.
type Layout interface {
	Path(id string) (string, error)
}

// Declared returns the version that the root declares, or "".
func (root *Root) Declared() Spec { return DeclaredSpec(root.Declarations, "") }

// Extension returns the extension of that name, or nil.
func (root *Root) Extension(name string) *Extension { return extensionNamed(root.Extensions, name) }

// Branch is a directory of a root's hierarchy that is not an object.
type Branch struct {
	*Tree
	Root *Root
	// Location is the directory's path in the root.
	Location string
}
