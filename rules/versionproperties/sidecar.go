package versionproperties

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	ovp006 = &rules.Rule{
		Code: "OVP006", Severity: rules.Error, Citation: overview,
		Title: "The version properties have no sidecar in the inventory's algorithm",
		Explanation: "The file has a sidecar that states its digest, such as object_version_properties.json.sha512. " +
			"The algorithm is the digestAlgorithm of the object's inventory. No manifest lists the file, so only the " +
			"sidecar can show that it is damaged.",
		Remedy: "Restore the sidecar from a replica. Write a new one only if you know that the properties are " +
			"correct.",
	}
	ovp007 = &rules.Rule{
		Code: "OVP007", Severity: rules.Error, Citation: overview,
		Title: "The sidecar of the version properties is malformed",
		Explanation: "The sidecar has the same form as that of an inventory. It is one line: the digest in " +
			"hexadecimal, then spaces or tabs, then the name object_version_properties.json.",
		Remedy: "Write the same digest again in that form.",
	}
	ovp008 = &rules.Rule{
		Code: "OVP008", Severity: rules.Error, Citation: overview,
		Title: "The version properties do not match their sidecar",
		Explanation: "The file or its sidecar changed after they were written. Properties may be edited, also for an " +
			"earlier version, but the sidecar must then be updated. Otherwise an edit looks the same as damage.",
		Remedy: "If the change was intended, update the sidecar. If not, restore both files from a replica.",
	}
)

func checkSidecar(e *ocfl.Extension, r *check.Reporter) {
	codes := shared.SidecarRules{Missing: ovp006, OtherAlgorithm: ovp006, Malformed: ovp007, Mismatch: ovp008}
	shared.EditableSidecar(r, codes, &e.SidecarCheck)
}
