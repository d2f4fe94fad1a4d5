package run

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var (
	run011 = &rules.Rule{
		Code: "RUN011", Severity: rules.Warning, Citation: shared.OwnRule("archives", "storage.md#zip-and-tar"),
		Title: "A search left archives unopened",
		Explanation: "A directory that is searched for stores holds zip or tar files. They may hold OCFL objects, " +
			"but a search opens them only with --archives. It never opens one inside a storage root or an object.",
		Remedy: "Use --archives, or name an archive as PATH. If the archives hold no OCFL, add them to exclude in " +
			"the config, or ignore this code.",
	}
	run012 = trait.With(trait.NotChecked|trait.CannotBeIgnored, &rules.Rule{
		Code: "RUN012", Severity: rules.Error, Citation: shared.OwnRule("layered stores", "storage.md#layers"),
		Title: "Layers of a store cannot be checked one by one",
		Explanation: "DANS keep a storage root as a stack of layers: directories and archives that are named by a " +
			"number. Each layer holds only what was written while it was open, such as one version of an object. " +
			"Checked alone, a sound layer would look damaged.",
		Remedy: "Check the layers together, by the address in the hint: layers: and then every directory that " +
			"holds layers. If they are not layers, name each store in them as a PATH, with --as.",
	})
	run013 = &rules.Rule{
		Code: "RUN013", Severity: rules.Warning, Citation: exitStatuses,
		Title: "An empty directory is next to storage roots",
		Explanation: "A mount point is empty when its file system is not mounted. If this directory should hold " +
			"another storage root, that root was not checked.",
		Remedy: "Mount the storage, and run again. If the directory is meant to be empty, add it to exclude in the " +
			"config. A root that is named as a PATH, or known to a ledger, gives an error when it is missing.",
	}
)

func checkSearch(dir *check.SearchedDir, r *check.Reporter) {
	if names := dir.UnopenedArchives; len(names) > 0 {
		what := fmt.Sprintf("the archive %q was", names[0])
		if len(names) > 1 {
			what = fmt.Sprintf("%d archives, such as %q, were", len(names), names[0])
		}
		fault := r.Report(run011, ocfl.Place{}, check.ListKey(), "%s not opened, and may hold OCFL objects", what)
		if dir.InArchive {
			fault.Hint("an archive inside an archive is opened only if the outer one is named as PATH")
		} else {
			fault.Hint("use --archives, or archives: true in the config")
		}
	}
	if !dir.HoldsRoot {
		return
	}
	for _, name := range dir.EmptyDirectories {
		r.Report(run013, ocfl.Place{Path: name}, check.ListKey(), "%s is empty, beside a storage root", name).
			Hint("if it is a mount point, its storage is not mounted")
	}
}
