package versionbag

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Mismatch is a file that is as OCFL stored it, and has another digest than the bag lists.
type Mismatch struct {
	Manifest *bagit.Manifest
	Entry    *bagit.Entry
	Actual   string
	// Cause is set where the bytes show one.
	Cause cause.Cause
}

// IsDamaged reports whether a file is missing or fails its OCFL digest. Such a file says nothing about its bag.
func IsDamaged(file *ocfl.ContentFile) bool {
	switch {
	case file == nil:
		return true
	case file.Sound:
		return false
	default:
		failsManifest := func(e ocfl.ExpectedDigest) bool { return !e.Fixity && file.Fails(&e) }
		return !file.Node.IsFile() || file.Problem() != nil || slices.ContainsFunc(file.Expected(), failsManifest)
	}
}

// CompareDigests sets Mismatches, with at most one for each file. It calls skip for each damaged file.
func (v *Version) CompareDigests(skip func(*ocfl.ContentFile)) {
	var mismatched map[int]bool
	for _, manifest := range v.Bag.Manifests {
		for i := range manifest.Entries {
			entry := &manifest.Entries[i]
			if entry.File == bagit.Absent || entry.Digest == "" || mismatched[entry.File] {
				continue
			}
			if file := v.Files[entry.File]; IsDamaged(file) {
				skip(file)
			} else if actual := otherDigest(file, manifest.Algorithm, entry.Digest); actual != "" {
				if mismatched == nil {
					mismatched = map[int]bool{}
				}
				mismatched[entry.File] = true
				v.Mismatches = append(v.Mismatches, Mismatch{Manifest: manifest, Entry: entry, Actual: actual})
			}
		}
	}
}

// otherDigest returns the file's digest if that is known and is not the listed one.
// For a file that was not read, it takes the digest from the inventory, if that has the algorithm.
func otherDigest(file *ocfl.ContentFile, algorithm digest.Algorithm, listed string) (other string) {
	if file.Hashed {
		if file.Sums().Matches(algorithm, listed) {
			return ""
		}
		return file.Sums().Hex(algorithm)
	}
	for i := range file.Expected() {
		switch expected := &file.Expected()[i]; {
		case expected.Algorithm != algorithm:
		case expected.Value == listed || strings.EqualFold(expected.Value, listed):
			return ""
		case other == "" && expected.Checkable():
			other = strings.ToLower(expected.Value)
		}
	}
	return other
}

// Size returns the length of one of the bag's files, if that is known and the file is not damaged.
func (v *Version) Size(file int) (size int64, known bool) {
	content := v.Files[file]
	if IsDamaged(content) || content.Node.Unread || !content.Node.HasInfo() {
		return 0, false
	}
	return content.Node.Size(), true
}
