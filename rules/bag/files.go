package bag

import (
	"iter"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	bag004 = optional(&rules.Rule{
		Code: "BAG004", Severity: rules.Error, Citation: rfc("3"),
		Title: "A file that a bag lists is not in the version",
		Explanation: "Each file in a manifest is in the bag, or fetch.txt says where it is held. The inventory does " +
			"not list this file, so it was lost before the bag was stored.",
		Remedy: "Ask the depositor for the file. " + addVersion,
	})
	bag005 = trait.With(trait.NeedsBags|trait.ReadsContent, &rules.Rule{
		Code: "BAG005", Severity: rules.Error, Citation: rfc("3"),
		Title: "A file has another digest than its bag lists",
		Explanation: "The file is as OCFL stored it, but it is not the file that the bag describes. So it changed " +
			"after the bag was made and before it was stored, and every replica has the same fault. With " +
			"--no-fixity, a payload file is compared only if the inventory has a digest in the bag's algorithm.",
		Remedy: "Ask the depositor for the original file. " + addVersion,
	})
	bag006 = optional(&rules.Rule{
		Code: "BAG006", Severity: rules.Error, Citation: rfc("3"),
		Title: "A payload file is not listed in its bag",
		Explanation: "In BagIt 1.0, each file in data/ or in fetch.txt is listed in every payload manifest. In " +
			"earlier versions, one manifest is enough. An unlisted file was probably added after the bag was made.",
		Remedy: "Find out whether the file belongs in the bag. " + addVersion,
	})
)

// missingFiles yields each entry of a manifest whose file is neither in the bag nor in fetch.txt.
func missingFiles(b *bagit.Bag) iter.Seq2[*bagit.Manifest, *bagit.Entry] {
	return func(yield func(*bagit.Manifest, *bagit.Entry) bool) {
		for _, manifest := range b.Manifests {
			if manifest.OfPayload && b.Fetch != nil && b.Fetch.Partial {
				continue
			}
			for i := range manifest.Entries {
				entry := &manifest.Entries[i]
				if entry.File == bagit.Absent && !b.Fetch.Lists(entry.Path) && !yield(manifest, entry) {
					return
				}
			}
		}
	}
}

func checkListedFilesExist(v *versionbag.Version, r *check.Reporter) {
	var byFoldedName map[string]string
	for manifest, entry := range missingFiles(v.Bag) {
		fault := r.Report(bag004, v.At(&manifest.TagFile, entry.Offset), check.Key{entry.Path},
			"%s lists %q, but the bag has no such file", manifest.Name, entry.Path)
		if byFoldedName == nil {
			byFoldedName = map[string]string{}
			for _, path := range v.Paths {
				byFoldedName[cause.Fold(path)] = path
			}
		}
		if alike := byFoldedName[cause.Fold(entry.Path)]; alike != "" {
			fault.Hint("there is %q, which differs only in %s", alike, cause.Difference(alike, entry.Path))
		}
	}
}

func checkDigests(v *versionbag.Version, r *check.Reporter) {
	for _, m := range v.Mismatches {
		fault := r.Report(bag005, v.At(&m.Manifest.TagFile, m.Entry.Offset), check.Key{m.Entry.Path, m.Actual},
			"%q has the %s digest %s, but %s says %s",
			m.Entry.Path, m.Manifest.Algorithm, m.Actual, m.Manifest.Name, m.Entry.Digest).Because(m.Cause)
		if v.Files[m.Entry.File].Hashed {
			fault.Hint("the file matches the inventory, so it changed before it was stored, or the bag is wrong")
		} else {
			fault.Hint("the file was not read, and the first digest is from the inventory")
		}
	}
}

// unlistedFiles yields each payload file, also from fetch.txt, with the first manifest that should list it and does
// not.
func unlistedFiles(b *bagit.Bag) iter.Seq2[bagit.Listing, *bagit.Manifest] {
	manifests := b.PayloadManifests()
	return func(yield func(bagit.Listing, *bagit.Manifest) bool) {
		for file := range b.CompletePayload() {
			omits := func(m *bagit.Manifest) bool { return !m.Partial && m.Entry(file) == nil }
			first := slices.IndexFunc(manifests, omits)
			if first < 0 {
				continue
			}
			mayList := func(m *bagit.Manifest) bool { return !omits(m) }
			oneIsEnough := b.Declaration.Version != bagit.V10 && slices.ContainsFunc(manifests, mayList)
			if !oneIsEnough && !yield(file, manifests[first]) {
				return
			}
		}
	}
}

func checkPayloadIsListed(v *versionbag.Version, r *check.Reporter) {
	for file, manifest := range unlistedFiles(v.Bag) {
		key := check.Key{file.Path}
		if file.File == bagit.Absent {
			r.Report(bag006, v.At(&v.Bag.Fetch.TagFile, file.Offset), key,
				"fetch.txt lists %q, but %s does not", file.Path, manifest.Name)
			continue
		}
		r.Report(bag006, v.At(&manifest.TagFile, -1), key,
			"%s does not list the payload file %q", manifest.Name, file.Path).
			Hint("%s", cause.OfStray(file.Path))
	}
}
