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
		Explanation: "Beside the inventory is a file such as packaging_format_inventory.json.sha512 that states its digest. " +
			"The end of that name is the digestAlgorithm of the registry's config.json.",
		Remedy: "Restore it from a replica. Make a new one only once you know the inventory to be right.",
	}
	pfr005 = &rules.Rule{
		Code: "PFR005", Severity: rules.Error, Citation: overview,
		Title: "The sidecar of the packaging format inventory is malformed",
		Explanation: "Like the sidecar of an object's inventory, it is one line: the digest in hexadecimal, spaces or tabs, " +
			"and the name packaging_format_inventory.json.",
		Remedy: "Write the same digest again in that form.",
	}
	pfr006 = &rules.Rule{
		Code: "PFR006", Severity: rules.Error, Citation: overview,
		Title: "The packaging format inventory does not match its sidecar",
		Explanation: "One of the two changed after they were written. Either a format was registered and the sidecar was " +
			"forgotten, or a file is damaged.",
		Remedy: "If the change was meant, write the sidecar anew. If not, restore both from a replica.",
	}
)

func checkSidecar(e *ocfl.Extension, r *check.Reporter) {
	codes := shared.SidecarRules{Missing: pfr004, OtherAlgorithm: pfr004, Malformed: pfr005, Mismatch: pfr006}
	shared.EditableSidecar(r, codes, &e.SidecarCheck)
}
