package ocfl

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
)

// Registries are what the DANS extensions of a root say about its objects.
type Registries struct {
	// Settings are the user's, with a Revision that is never Auto.
	dans.Settings
	// Properties and Formats are nil where there is no such registry, or no usable one.
	Properties *dans.Properties
	Formats    *dans.Formats
}

// registries reads the registries among extensions, and hands them to each of
// those. The documented revision holds unless the user chose one.
func (l *Loader) registries(extensions []*Extension, documented dans.Revision) *Registries {
	registries := &Registries{Settings: l.DANS}
	registries.Revision = cmp.Or(registries.Revision, documented)
	for _, extension := range extensions {
		extension.Registries = registries
		switch extension.Name {
		case dans.PropertyRegistry:
			read := dans.ReadProperties(extension.Config.Value())
			if read != nil && (!read.Implied || registries.Revision == dans.Draft) {
				registries.Properties = read
			}
		case dans.PackagingFormatRegistry:
			registries.Formats = dans.ReadFormats(extension.Index.Value())
		}
	}
	return registries
}

// documentedRevision reads the root's copy of the property registry's definition, if that matters.
func (r *reader) documentedRevision(root *Root) dans.Revision {
	node := root.Top.Child(dans.PropertyRegistryDocument)
	if r.DANS.Revision != dans.Auto || node == nil || node.IsDir() || extensionNamed(root.Extensions, dans.PropertyRegistry) == nil {
		return dans.Draft
	}
	text, ok := r.read(node, MaxDocumentSize)
	if !ok {
		return dans.Published // it allows more, and so raises no false alarm
	}
	return dans.RevisionOf(text)
}

func (r *reader) loadVersionProperties(e *Extension) {
	wanted := digest.Unknown
	if o := e.Object; o != nil && (o.Algorithm == digest.SHA512 || o.Algorithm == digest.SHA256) {
		wanted = o.Algorithm
	}
	if e.Dir.Child(dans.VersionPropertiesFile) == nil && e.Dir.Child(dans.HyphenatedPropertiesFile).IsFile() {
		r.loadHyphenatedProperties(e, wanted)
	} else {
		e.Index, e.Seal = r.readSealedJSON(e.Dir, dans.VersionPropertiesFile, wanted)
	}
}

// loadHyphenatedProperties reads the file under its wrong name. That is one
// fault, so the sidecar may go by either name, and may state either.
func (r *reader) loadHyphenatedProperties(e *Extension, wanted digest.Algorithm) {
	var raw []byte
	if e.Index, raw = r.readJSON(e.Dir, dans.HyphenatedPropertiesFile); e.Index.Doc == nil {
		return
	}
	e.Seal = r.readSeal(e.Dir, e.Index.Node, wanted)
	if e.Seal.Sidecar.Node == nil {
		e.Seal.Sidecar = r.readSidecar(e.Dir, dans.VersionPropertiesFile, wanted)
	}
	if e.Seal.Sidecar.Rest == dans.VersionPropertiesFile {
		e.Seal.Sidecar.Rest = dans.HyphenatedPropertiesFile
	}
	e.Seal.start(r.pool, raw)
	e.Seal.finish()
}

func (r *reader) loadFormatRegistry(e *Extension) {
	wanted := dans.FormatAlgorithm(e.Config.Value(), dans.SidecarAlgorithmKey)
	e.Index, e.Seal = r.readSealedJSON(e.Dir, dans.FormatInventoryFile, wanted)
	r.limitForSchema(e.Index)
}
