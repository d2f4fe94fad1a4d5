package versionproperties

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var ovp016 = trait.With(trait.NeedsLargeObjects|trait.ReadsContent, &rules.Rule{
	Code: "OVP016", Severity: rules.Error, Citation: shared.OwnRule("large objects", "dans.md#large-objects"),
	Title: "A large object is missing or has changed",
	Explanation: "DANS keep very large files beside the root, each named by its digest. A version lists them in the " +
		"property external-large-objects. With --large-objects, each listed file must be in that place, at any " +
		"depth, and must have that digest. With --no-fixity, the files are found but not read.",
	Remedy: "Restore the file from another copy. If all are missing, see whether the storage is mounted.",
})

func checkLargeObjects(search *dans.LargeObjectSearch, r *check.Reporter) {
	for _, listed := range search.Missing {
		fault := r.Report(ovp016, search.Index.At(listed.Offset), check.Key{"missing", listed.Digest},
			"the large object %s of %s is not in %s", listed.Digest, ocfl.DescribeVersions(listed.Versions),
			search.Address)
		switch {
		case !listed.Algorithm.WellFormed(listed.Digest):
			fault.Hint("that is not a digest in %s", listed.Algorithm)
		case search.Empty:
			fault.Hint("there are no files there at all; is the storage mounted?")
		}
	}
	for _, file := range search.Damaged {
		problem := "has changed: its " + file.Algorithm.String() + " digest is " + file.Actual
		if file.Damage != nil {
			problem = "is " + file.Damage.Error()
		}
		fault := r.Report(ovp016, search.Index.At(file.Offset), check.Key{"changed", file.Digest, file.Actual},
			"%s, a large object of %s, %s", file.Path, ocfl.DescribeVersions(file.Versions), problem)
		if file.IntactCopy != "" {
			fault.Hint("an intact copy is at %s", file.IntactCopy)
		}
	}
	for _, list := range search.Unusable {
		checkUnusableList(search, list, r)
	}
}

// checkUnusableList gets only the lists that OVP011 and OVP012 have not reported.
func checkUnusableList(search *dans.LargeObjectSearch, list dans.UnusableList, r *check.Reporter) {
	key := check.Key{"unusable", list.Version}
	algorithm := list.Value.Get(dans.LargeObjectsAlgorithmKey)
	if algorithm.Is(jsondoc.String) && !dans.LargeObjectsAlgorithm(list.Value).IsHash() {
		r.Report(ovp016, search.Index.At(algorithm.Offset), key,
			"the large objects of %s cannot be verified, because %s is not a digest algorithm of OCFL",
			list.Version, algorithm.Describe())
		return
	}
	r.Report(ovp016, search.Index.At(list.Value.Offset), key,
		"the large objects of %s cannot be verified, because %s is malformed", list.Version, dans.LargeObjectsProperty).
		Hint("it needs the string %q and the array of strings %q", dans.LargeObjectsAlgorithmKey,
			dans.LargeObjectsListKey)
}
