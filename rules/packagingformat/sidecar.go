package packagingformat

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	pfr004 = &rules.Rule{
		Code: "PFR004", Severity: rules.Error, Citation: overview,
		Title: "The packaging format inventory has no sidecar",
		Explanation: "The inventory has a sidecar that states its digest, such as " +
			"packaging_format_inventory.json.sha512. The last part of that name is the digestAlgorithm in the " +
			"registry's config.json.",
		Remedy: "Restore the sidecar from a replica. Write a new one only if you know that the inventory is correct.",
	}
	pfr005 = &rules.Rule{
		Code: "PFR005", Severity: rules.Error, Citation: overview,
		Title: "The sidecar of the packaging format inventory is malformed",
		Explanation: "The sidecar has the same form as that of an object's inventory. It is one line: the digest in " +
			"hexadecimal, then spaces or tabs, then the name packaging_format_inventory.json.",
		Remedy: "Write the same digest again in that form.",
	}
	pfr006 = &rules.Rule{
		Code: "PFR006", Severity: rules.Error, Citation: overview,
		Title: "The packaging format inventory does not match its sidecar",
		Explanation: "The inventory or its sidecar changed after they were written. Either someone registered a " +
			"format and did not update the sidecar, or one of the files is damaged.",
		Remedy: "If the change was intended, update the sidecar. If not, restore both files from a replica.",
	}
)

func checkSidecar(e *ocfl.Extension, r *check.Reporter) {
	codes := shared.SidecarRules{Missing: pfr004, OtherAlgorithm: pfr004, Malformed: pfr005, Mismatch: pfr006}
	shared.EditableSidecar(r, codes, &e.SidecarCheck)
}
