package dans

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// The version property that lists the very large files which DANS keep beside the root, and its two members.
const (
	LargeObjectsProperty     = "external-large-objects"
	LargeObjectsAlgorithmKey = "checksum-algorithm"
	LargeObjectsListKey      = "lobs"
)

// LargeObjects are the large objects that the versions of one OCFL object list.
type LargeObjects struct {
	// Extension is the directory of the version properties.
	*ocfl.Extension
	Listed []*LargeObject
	// Unusable are the values of the property that do not say which files to check.
	Unusable []UnusableList

	byDigest map[largeObjectID]*LargeObject
}

type largeObjectID struct {
	algorithm digest.Algorithm
	digest    string
}

// LargeObject is one digest in the property.
type LargeObject struct {
	Algorithm digest.Algorithm
	// Digest is in lower case.
	Digest string
	// Offset is where it is first listed, and Versions are all that list it, in order.
	Offset   int
	Versions []ocfl.VersionName
}

// UnusableList is a value of the property that has no known algorithm, or no array of strings.
type UnusableList struct {
	Version ocfl.VersionName
	Value   *jsondoc.Value
}

// LargeObjectsOf returns nil if the object has no version properties that could be read.
func LargeObjectsOf(o *ocfl.Object) *LargeObjects {
	e := o.Extension(VersionProperties)
	if e == nil || e.Index.Value() == nil {
		return nil
	}
	all := &LargeObjects{Extension: e, byDigest: map[largeObjectID]*LargeObject{}}
	for _, entry := range e.Index.Value().Members {
		version := ocfl.VersionName(entry.Key)
		if value := entry.Value.Get(LargeObjectsProperty); value != nil && version.Valid() && !all.add(version, value) {
			all.Unusable = append(all.Unusable, UnusableList{version, value})
		}
	}
	for _, listed := range all.Listed {
		slices.SortFunc(listed.Versions, ocfl.CompareVersionNames)
		listed.Versions = slices.Compact(listed.Versions)
	}
	return all
}

// LargeObjectsAlgorithm returns the algorithm that a value of the property names. It also reads "SHA-1" as sha1.
func LargeObjectsAlgorithm(value *jsondoc.Value) digest.Algorithm {
	name, _ := value.Get(LargeObjectsAlgorithmKey).AsString()
	return digest.Lookup(strings.Replace(strings.ToLower(name), "sha-", "sha", 1))
}

func (all *LargeObjects) add(version ocfl.VersionName, value *jsondoc.Value) (usable bool) {
	algorithm, list := LargeObjectsAlgorithm(value), value.Get(LargeObjectsListKey)
	if !algorithm.IsHash() || !list.Is(jsondoc.Array) {
		return false
	}
	usable = true
	for _, item := range list.Items {
		if !item.Is(jsondoc.String) {
			usable = false
			continue
		}
		id := largeObjectID{algorithm, strings.ToLower(item.Text)}
		if all.byDigest[id] == nil {
			all.byDigest[id] = &LargeObject{Algorithm: algorithm, Digest: id.digest, Offset: item.Offset}
			all.Listed = append(all.Listed, all.byDigest[id])
		}
		all.byDigest[id].Versions = append(all.byDigest[id].Versions, version)
	}
	return usable
}

// Lists reports whether a version lists a digest. It takes nil for an empty list.
func (all *LargeObjects) Lists(version ocfl.VersionName, algorithm digest.Algorithm, value string) bool {
	if all == nil {
		return false
	}
	listed := all.byDigest[largeObjectID{algorithm, strings.ToLower(value)}]
	return listed != nil && slices.Contains(listed.Versions, version)
}

// LargeObjectSearch is what was found of the large objects of one OCFL object.
type LargeObjectSearch struct {
	*LargeObjects
	// Address is the place that was searched, and Empty is true if it holds no files at all.
	Address string
	Empty   bool
	// Missing are those of Listed that are known not to be there.
	Missing []*LargeObject
	Damaged []DamagedLargeObject
}

// DamagedLargeObject is a file that is named by a digest which it does not have.
type DamagedLargeObject struct {
	*LargeObject
	// Path is the file, and IntactCopy is another of that name that verifies, or "". Both are as the user would type
	// them.
	Path, IntactCopy string
	// Actual is the file's digest. If it is empty, the storage itself has reported Damage.
	Actual string
	Damage error
}
