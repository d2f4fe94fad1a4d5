package bag

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules/internal/shared"
)

var profileSchema = jsondoc.EmbeddedSchema("bagit-profile.schema.json")

// checkProfileFiles reports the faults of the profiles themselves. There are none to check without --bags.
func checkProfileFiles(e *ocfl.Extension, r *check.Reporter) {
	for _, profile := range dans.RegistriesOf(e).Profiles {
		shared.JSONObject(r, bag009, &profile.Document, bag009.Code)
		if profile.Value() == nil {
			continue
		}
		for _, v := range profileSchema().Validate(profile.Value()) {
			fault := shared.Violation(r, bag009, &profile.Document, v).Hint("%s", v.Hint)
			if v.Path[0] != bagit.ProfileInfoKey {
				fault.Blocks(bag009.Code)
			}
		}
		checkSpelling(profile, r)
		checkContradictions(profile, r)
	}
}

// checkSpelling reports a key that resembles one of the specification, since it would silently ask nothing.
// Other unknown keys are left alone, because some tools add their own.
func checkSpelling(profile *dans.Profile, r *check.Reporter) {
	keys := []string{bagit.TagsKey, bagit.AllowFetchKey, bagit.FetchRequiredKey, bagit.DataEmptyKey}
	for _, choice := range profile.Choices() {
		keys = append(keys, choice.RequiredKey, choice.AllowedKey)
	}
	reportMisspelt(profile, profile.Value(), keys, r)
	if tags := profile.Value().Get(bagit.TagsKey); tags != nil {
		for _, tag := range tags.Members {
			reportMisspelt(profile, tag.Value, []string{"required", "repeatable", "values"}, r)
		}
	}
}

func reportMisspelt(profile *dans.Profile, object *jsondoc.Value, keys []string, r *check.Reporter) {
	for _, member := range object.Members {
		if slices.Contains(keys, member.Key) {
			continue
		}
		if meant, found := suggest.Nearest(member.Key, keys); found && object.Get(meant) == nil {
			r.Report(bag009, profile.At(member.Offset), check.Key{"misspelt", member.Key},
				"the key %q is not one of a profile, so it asks nothing of a bag", member.Key).
				Hint("did you mean %q?", meant).Blocks(bag009.Code)
		}
	}
}

func checkContradictions(profile *dans.Profile, r *check.Reporter) {
	top := profile.Value()
	for _, choice := range profile.Choices() {
		for i, required := range choice.Required {
			if !choice.Allows(required) {
				r.Report(bag009, profile.At(top.Get(choice.RequiredKey).Items[i].Offset),
					check.Key{choice.RequiredKey, required},
					"%s has %q, which %s does not allow", choice.RequiredKey, required, choice.AllowedKey)
			}
		}
	}
	if profile.RequiresFetch && profile.ForbidsFetch {
		r.Report(bag009, profile.At(top.Get(bagit.FetchRequiredKey).Offset), check.Key{bagit.FetchRequiredKey},
			"%s is true, but %s is false", bagit.FetchRequiredKey, bagit.AllowFetchKey).Blocks(bag009.Code)
	}
}
