package bag

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var (
	bag002 = optional(&rules.Rule{
		Code: "BAG002", Severity: rules.Error, Citation: rfc("2.1.1"),
		Title: "bagit.txt is malformed, or gives another version than the packaging format",
		Explanation: "bagit.txt has exactly two lines, in UTF-8 without a byte-order mark. They give the version of " +
			"BagIt and the encoding of the other tag files. If the packaging format is BagIt/v1.0, for example, " +
			"the version must be 1.0.",
		Remedy: "If only the packaging format is wrong, correct it in the version properties. " + addVersion,
	})
	bag003 = optional(&rules.Rule{
		Code: "BAG003", Severity: rules.Error, Citation: rfc("2.1.3"),
		Title: "A bag has no payload manifest, or a manifest is malformed",
		Explanation: "A bag has at least one file such as manifest-sha256.txt. Each line of a manifest has a digest, " +
			"white space and a path. A payload manifest lists files in data/, and a tag manifest lists the " +
			"other files. No path may lead out of the bag.",
		Remedy: addVersion,
	})
	bag008 = optional(&rules.Rule{
		Code: "BAG008", Severity: rules.Error, Citation: rfc("2.2.3"),
		Title: "fetch.txt is malformed",
		Explanation: "Each line of fetch.txt has an absolute URL, a length or \"-\", and a path in data/. A path " +
			"that leads out of the bag could make a tool overwrite other files when it completes the bag.",
		Remedy: addVersion,
	})
	bag010 = optional(&rules.Rule{
		Code: "BAG010", Severity: rules.Warning, Citation: rfc("6.1"),
		Title: "A tag file has a form that BagIt only tolerates",
		Explanation: "Some BagIt tools accept these forms, and others refuse the bag. Examples are the asterisk that " +
			"md5sum writes before a path, a path that starts with ./, an empty line, and a name in another " +
			"Unicode normalization form than the file has.",
		Remedy: "Correct the tool that makes your bags. The stored bag can stay as it is.",
	})
)

func checkTagFiles(v *versionbag.Version, r *check.Reporter) {
	reportFlaws(v, r, bag002, &v.Bag.Declaration.TagFile)
	for _, manifest := range v.Bag.Manifests {
		reportFlaws(v, r, bag003, &manifest.TagFile, bag005.Code, bag006.Code)
	}
	if info := v.Bag.Info; info != nil {
		reportFlaws(v, r, bag007, &info.TagFile)
	}
	if fetch := v.Bag.Fetch; fetch != nil {
		reportFlaws(v, r, bag008, &fetch.TagFile, bag004.Code)
	}
}

// reportFlaws takes the codes that need every line of the file.
func reportFlaws(v *versionbag.Version, r *check.Reporter, rule *rules.Rule, file *bagit.TagFile, blocked ...string) {
	for _, flaw := range file.Flaws {
		reported := rule
		if flaw.Tolerated {
			reported = bag010
		}
		key := check.Key{file.Name, flaw.Kind, flaw.Subject}
		fault := r.Report(reported, v.At(file, flaw.Offset), key, "%s %s", file.Name, flaw.Message).
			Hint("%s", flaw.Hint)
		if flaw.More > 0 {
			fault.Hint("further lines like this: %d", flaw.More)
		}
		if file.Partial && !flaw.Tolerated {
			fault.Blocks(blocked...)
		}
	}
}

func checkHasManifest(v *versionbag.Version, r *check.Reporter) {
	if len(v.Bag.PayloadManifests()) == 0 {
		r.Report(bag003, v.At(&v.Bag.Declaration.TagFile, -1), check.Key{"none"},
			"the bag has no payload manifest, such as manifest-sha256.txt").
			BlocksUnlessIgnored(bag005.Code, bag006.Code)
	}
}
