package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// unreportedCodes are the specification's codes that no finding has. Either another code is reported for the same
// fault, or the fault cannot be seen in files.
var unreportedCodes = []*rules.Rule{
	reportedAs("E002", objectDeclaration, "An object's declaration is not a NAMASTE tag",
		"A NAMASTE tag has a name of the form 0=value, and holds that value.", e004, e005, e006, e007),
	unobservable("E022", contentDirectory, "A tool reads other directories of a version",
		"Tools ignore every directory of a version but the content directory.", onlyForSoftware),
	reportedAs("E026", digests, "A fixity algorithm is not an allowed one",
		"Fixity algorithms come from the specification or from an extension. A name that ocfl-lint does not know may "+
			"come "+
			"from a later extension, so it gives a note.",
		&rules.Rule{Code: "RUN006"}),
	unobservable("E027", digests, "A client lacks a required fixity algorithm",
		"Clients support md5, sha1, sha256, sha512 and blake2b-512.", onlyForSoftware),
	unobservable("E028", digests, "A client fails on an optional fixity algorithm",
		"Clients ignore optional algorithms that they do not support.", onlyForSoftware),
	reportedAs("E034", inventorySection, "An inventory is not named inventory.json",
		"Under any other name it is a stray file, and the inventory is missing.", e001, e063),
	reportedAs("E043", versionsSection, "An inventory has no block for versions",
		"Every inventory describes the object's versions.", e041),
	reportedAs("E044", versionsSection, "The block for versions has another key",
		"Under any other key than versions it is an unknown key, and the block is missing.", e041, e102),
	reportedAs("E055", fixitySection, "The fixity block has another key",
		"Under any other key than fixity it is an unknown key.", e102),
	reportedAs("E062", inventoryDigest, "A sidecar was written before its inventory was final",
		"Files do not show the order in which they were written. They show only the result, which is a mismatch.",
		e060),
	onlyIn(only10, unobservable("E068", objectExtensions10, "An extension is defined nowhere",
		"An extension is defined in the registry of extensions, or in a document in the storage root.",
		"That document may have any name and form. An unregistered name gives W013.")),
	reportedAs("E072", rootStructure, "A file in the hierarchy is part of no object",
		"Such a file is in an intermediate directory, or in a branch that ends in no object.", e084, e085),
	unobservable("E074", rootStructure, "Storage roots depend on each other",
		"Each storage root is complete in itself.",
		"A check of one root cannot show whether it depends on another. A link out of the root gives E090, and a "+
			"root inside it gives E084."),
	reportedAs("E075", rootDeclaration, "A root's declaration is not a NAMASTE tag",
		"A NAMASTE tag has a name of the form 0=value, and holds that value.", e077, e078, e079, e080),
	reportedAs("E082", rootHierarchies, "An object is not at the end of its branch",
		"An object with another object beneath it has a directory that does not belong in its root.", e001),
	unobservable("E087", rootStructure, "A validator rejects unknown files in a root",
		"A root may hold any files beside its declaration, and validators ignore those that they do not know.",
		onlyForSoftware),
	reportedAs("E088", rootStructure, "A root has a directory that is neither hierarchy nor extensions",
		"Such a directory is empty, or is a branch that ends in no object.", e073, e085),
	onlyIn(only10, unobservable("E091", filesystemFeatures10, "The file system does not preserve letter case",
		"Paths in OCFL are case-sensitive.",
		"Only a write could test the file system. A file whose name changed case gives E092, with that cause.")),
	reportedAs("E098", manifestSection, "A content path is not a series of elements joined by slashes",
		"A path breaks this rule if it has another separator, has an empty element, or is not a string.", e035, e092,
		e099),
	unobservable("W012", logsDirectory, "Records of actions are kept elsewhere than in logs",
		"The logs directory is the place for records of what was done to an object.",
		"Files do not show whether they are such records."),
	reportedAs("W014", rootHierarchies, "A root uses more than one layout",
		"If a root names its layout, an object that follows another layout is in the wrong place. If it names none, "+
			"a check can see only a mix of top-level and nested objects.", e083, w015),
}

const onlyForSoftware = "This requirement is for software, so the stored files cannot show it."

func reportedAs(code string, citation rules.Citation, title, explanation string, others ...*rules.Rule) *rules.Rule {
	rule := catalogued(code, citation, title, explanation)
	for _, other := range others {
		rule.ReportedAs = append(rule.ReportedAs, other.Code)
	}
	rule.Remedy = "See " + strings.Join(rule.ReportedAs, ", ") + "."
	return rule
}

func unobservable(code string, citation rules.Citation, title, explanation, reason string) *rules.Rule {
	rule := catalogued(code, citation, title, explanation)
	rule.Unobservable, rule.Remedy = reason, "Review the software and the procedures that write the store."
	return rule
}

func catalogued(code string, citation rules.Citation, title, explanation string) *rules.Rule {
	rule := &rules.Rule{Code: code, Severity: rules.Error, Citation: citation, Title: title, Explanation: explanation}
	if rule.Family() == "W" {
		rule.Severity = rules.Warning
	}
	return rule
}

func onlyIn(versions []string, rule *rules.Rule) *rules.Rule {
	rule.Versions = versions
	return rule
}
