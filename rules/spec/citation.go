package spec

import (
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// The sections of the specification.
var (
	objectStructure    = section(ocfl.Spec11, "3.1", "object-structure")
	objectDeclaration  = section(ocfl.Spec11, "3.2", "object-conformance-declaration")
	versionDirectories = section(ocfl.Spec11, "3.3", "version-directories")
	contentDirectory   = section(ocfl.Spec11, "3.3.1", "content-directory")
	digests            = section(ocfl.Spec11, "3.4", "digests")
	inventorySection   = section(ocfl.Spec11, "3.5", "inventory")
	inventoryStructure = section(ocfl.Spec11, "3.5.1", "inventory-structure")
	manifestSection    = section(ocfl.Spec11, "3.5.2", "manifest")
	versionsSection    = section(ocfl.Spec11, "3.5.3", "versions")
	versionSection     = section(ocfl.Spec11, "3.5.3.1", "version")
	fixitySection      = section(ocfl.Spec11, "3.5.4", "fixity")
	inventoryDigest    = section(ocfl.Spec11, "3.6", "inventory-digest")
	versionInventory   = section(ocfl.Spec11, "3.7", "version-inventory")
	priorConformance   = section(ocfl.Spec11, "3.7.1", "conformance-of-prior-versions")
	logsDirectory      = section(ocfl.Spec11, "3.8", "logs-directory")
	objectExtensions   = section(ocfl.Spec11, "3.9", "object-extensions")
	rootStructure      = section(ocfl.Spec11, "4.1", "root-structure")
	rootDeclaration    = section(ocfl.Spec11, "4.2", "root-conformance-declaration")
	rootHierarchies    = section(ocfl.Spec11, "4.3", "root-hierarchies")
	rootExtensions     = section(ocfl.Spec11, "4.4", "storage-root-extensions")
	filesystemFeatures = section(ocfl.Spec11, "4.6", "filesystem-features")

	objectExtensions10   = section(ocfl.Spec10, "3.9", "object-extensions")
	rootExtensions10     = section(ocfl.Spec10, "4.4", "storage-root-extensions")
	filesystemFeatures10 = section(ocfl.Spec10, "4.5", "filesystem-features")
)

func section(spec ocfl.Spec, number, anchor string) rules.Citation {
	return rules.Citation{Text: "OCFL " + string(spec) + ", section " + number,
		URL: "https://ocfl.io/" + string(spec) + "/spec/#" + anchor}
}
