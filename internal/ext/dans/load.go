package dans

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Registries are what the DANS extensions of a root say about its objects.
type Registries struct {
	// Settings are the user's, with a Revision that is never Auto.
	Settings
	// Properties and Formats are nil if that registry is absent or unusable.
	Properties *Properties
	Formats    *Formats
	// Profiles are those of all formats. They are read only with Bags.
	Profiles []*Profile
}

// RegistriesOf returns the registries that apply to the directory of a DANS extension that is not misplaced.
func RegistriesOf(e *ocfl.Extension) *Registries { return e.Data.(*Registries) }

// RegistriesIn returns a root's registries. It returns nil if root is nil or has neither registry.
func RegistriesIn(root *ocfl.Root) *Registries {
	if root == nil {
		return nil
	}
	if e := cmp.Or(root.Extension(PropertyRegistry), root.Extension(PackagingFormatRegistry)); e != nil {
		return RegistriesOf(e)
	}
	return nil
}

// Loader reads the directories of the three extensions. It is safe for concurrent use.
type Loader struct {
	// empty applies where there is no registry.
	empty          Registries
	detectRevision bool
}

// NewLoader returns a loader for the user's settings.
func NewLoader(settings Settings) *Loader {
	l := &Loader{empty: Registries{Settings: settings}, detectRevision: settings.Revision == Auto}
	l.empty.Revision = cmp.Or(settings.Revision, Draft)
	return l
}

// PropertyRegistry reads that extension's config, and the root's copy of its definition.
func (l *Loader) PropertyRegistry(r ocfl.ExtensionReader, e *ocfl.Extension) {
	registries := l.attachRegistries(e)
	if l.detectRevision && e.Root != nil {
		registries.Revision = documentedRevision(r, e.Root)
	}
	if read := ReadProperties(e.Config.Value()); read != nil && (!read.Implied || registries.Revision == Draft) {
		registries.Properties = read
		registries.PropertySchemas.meetRegistry("", read)
	}
}

// FormatRegistry reads the packaging format inventory.
func (l *Loader) FormatRegistry(r ocfl.ExtensionReader, e *ocfl.Extension) {
	r.ReadIndex(e, FormatInventoryFile, FormatAlgorithm(e.Config.Value(), SidecarAlgorithmKey))
	r.LimitForSchema(e.Index)
	registries := l.attachRegistries(e)
	if registries.Formats = ReadFormats(e.Index.Value()); registries.Bags {
		registries.Profiles = readProfiles(r, e)
	}
}

// VersionProperties reads an object's version properties.
func (l *Loader) VersionProperties(r ocfl.ExtensionReader, e *ocfl.Extension) {
	e.Data = &l.empty
	wanted := digest.Unknown
	if o := e.Object; o != nil {
		e.Data = cmp.Or(RegistriesIn(o.Root), &l.empty)
		if o.Algorithm == digest.SHA512 || o.Algorithm == digest.SHA256 {
			wanted = o.Algorithm
		}
	}
	if e.Dir.Child(VersionPropertiesFile) == nil && e.Dir.Child(HyphenatedPropertiesFile).IsFile() {
		readHyphenatedProperties(r, e, wanted)
	} else {
		r.ReadIndex(e, VersionPropertiesFile, wanted)
	}
}

// attachRegistries gives both registries of a root the same Registries.
func (l *Loader) attachRegistries(e *ocfl.Extension) *Registries {
	registries := cmp.Or(RegistriesIn(e.Root), new(l.empty))
	e.Data = registries
	return registries
}

// documentedRevision reads the root's copy of the property registry's definition.
func documentedRevision(r ocfl.ExtensionReader, root *ocfl.Root) Revision {
	node := root.Top.Child(PropertyRegistryDocument)
	if node == nil || node.IsDir() {
		return Draft
	}
	text, ok := r.ReadFile(node, ocfl.MaxDocumentSize)
	if !ok {
		return Published // it allows more, so it raises no false alarm
	}
	return RevisionOf(text)
}

// readHyphenatedProperties reads the file under its wrong name. That is one fault,
// so the sidecar may have either name, and may state either name.
func readHyphenatedProperties(r ocfl.ExtensionReader, e *ocfl.Extension, wanted digest.Algorithm) {
	var raw []byte
	if e.Index, raw = r.ReadJSON(e.Dir, HyphenatedPropertiesFile); e.Index.Doc == nil {
		return
	}
	sidecar := r.ReadSidecar(e.Dir, HyphenatedPropertiesFile, wanted)
	if sidecar.Node == nil {
		sidecar = r.ReadSidecar(e.Dir, VersionPropertiesFile, wanted)
	}
	if sidecar.Rest == VersionPropertiesFile {
		sidecar.Rest = HyphenatedPropertiesFile
	}
	e.SidecarCheck = ocfl.SidecarCheck{File: e.Index.Node, Wanted: wanted, Sidecar: sidecar}
	r.CheckSidecar(&e.SidecarCheck, raw)
}
