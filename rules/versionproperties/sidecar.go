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
		Explanation: "Beside the file is one such as object_version_properties.json.sha512 that states its digest, in the " +
			"digestAlgorithm of the object's inventory. No manifest lists the file, so nothing else can show damage to it.",
		Remedy: "Restore the sidecar from a replica. Make a new one only once you know the properties to be right.",
	}
	ovp007 = &rules.Rule{
		Code: "OVP007", Severity: rules.Error, Citation: overview,
		Title: "The sidecar of the version properties is malformed",
		Explanation: "Like the sidecar of an inventory, it is one line: the digest in hexadecimal, spaces or tabs, and the " +
			"name object_version_properties.json.",
		Remedy: "Write the same digest again in that form.",
	}
	ovp008 = &rules.Rule{
		Code: "OVP008", Severity: rules.Error, Citation: overview,
		Title: "The version properties do not match their sidecar",
		Explanation: "The file or its sidecar changed after the two were written. Properties may be edited, also those of " +
			"an earlier version, but the sidecar must follow. Otherwise an edit cannot be told from damage.",
		Remedy: "If the change was meant, write the sidecar anew. If not, restore both from a replica.",
	}
)

func checkSidecar(e *ocfl.Extension, r *check.Reporter) {
	codes := shared.SidecarRules{Missing: ovp006, OtherAlgorithm: ovp006, Malformed: ovp007, Mismatch: ovp008}
	shared.EditableSidecar(r, codes, &e.SidecarCheck)
}
