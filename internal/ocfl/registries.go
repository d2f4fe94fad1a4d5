package ocfl

import (
	"cmp"

	"github.com/ocfl-lint/ocfl-lint/internal/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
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
			registries.Properties = dans.ReadProperties(extension.Config.Value())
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
	if e.Object != nil {
		wanted = e.Object.Algorithm
	}
	e.Index, e.Seal = r.readSealedJSON(e.Dir, dans.VersionPropertiesFile, wanted)
}

func (r *reader) loadFormatRegistry(e *Extension) {
	wanted := dans.FormatAlgorithm(e.Config.Value(), dans.SidecarAlgorithmKey)
	e.Index, e.Seal = r.readSealedJSON(e.Dir, dans.FormatInventoryFile, wanted)
}
