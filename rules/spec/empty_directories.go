package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	e073 = &rules.Rule{
		Code: "E073", Severity: rules.Error, Citation: rootStructure,
		Title: "An empty directory is under a storage root",
		Explanation: "Object storage and git cannot store an empty directory, so copies of the store would differ. " +
			"An empty directory in the hierarchy may also be what is left of a lost object. An empty logs directory " +
			"is allowed.",
		Remedy: "If no object should be there, remove the directory.",
	}
)

func checkEmptyInRoot(root *ocfl.Root, r *check.Reporter) {
	for node := range root.Top.Descendants() {
		reportIfEmpty(node, r)
	}
}

// checkEmptyInObject leaves out logs, which may be empty, and content, which has rules of its own.
func checkEmptyInObject(o *ocfl.Object, r *check.Reporter) {
	if o.Root == nil {
		return
	}
	for _, dir := range o.Versions {
		reportIfEmpty(dir.Node, r)
	}
	for node := range o.Top.Child(ocfl.LogsName).Descendants() {
		reportIfEmpty(node, r)
	}
	extensions := o.Top.Child(ocfl.ExtensionsName)
	if fault := reportIfEmpty(extensions, r); fault != nil {
		fault.Hint("ocfl-java leaves it behind after it commits or purges a mutable head; remove it")
	}
	head := o.MutableHead
	for node := range extensions.Descendants() {
		if head == nil || head.Dir == nil || !strings.HasPrefix(node.Path, head.Dir.Path+"/") {
			reportIfEmpty(node, r)
		}
	}
}

func reportIfEmpty(node *ocfl.Node, r *check.Reporter) *check.Fault {
	if !node.IsEmptyDir() {
		return nil
	}
	return r.Report(e073, node.Place(), check.Key{},
		"the directory is empty, which is not allowed under a storage root")
}
