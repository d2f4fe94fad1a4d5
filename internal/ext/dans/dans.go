package dans

// The names of the extensions, and so of their directories.
const (
	PropertyRegistry        = "property-registry"
	PackagingFormatRegistry = "packaging-format-registry"
	VersionProperties       = "object-version-properties"
)

// The names of their files.
const (
	// PropertyRegistryDocument is the storage root's own copy of that extension's definition.
	PropertyRegistryDocument = PropertyRegistry + ".md"
	FormatInventoryFile      = "packaging_format_inventory.json"
	FormatsDirectory         = "packaging_formats"
	VersionPropertiesFile    = "object_version_properties.json"
	// HyphenatedPropertiesFile is what the definition's examples wrongly call VersionPropertiesFile.
	HyphenatedPropertiesFile = VersionProperties + ".json"
)

// Settings are the user's choices.
type Settings struct {
	Revision Revision
	// PerVersion names the properties that need not be carried into the next
	// version. Nil means the default; an empty list means none.
	PerVersion []string
	// PropertySchemas may be nil.
	PropertySchemas *PropertySchemas
	// Bags is true if the run checks bags, and so needs the BagIt Profiles of the packaging formats.
	Bags bool
}

// PerVersionProperties returns PerVersion, or its default.
func (s Settings) PerVersionProperties() []string {
	if s.PerVersion == nil {
		return []string{"deaccessioned", "external-large-objects"}
	}
	return s.PerVersion
}
