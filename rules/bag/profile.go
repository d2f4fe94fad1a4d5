package bag

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/bagit"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

var bag009 = trait.With(trait.NeedsBags|trait.NeedsRegistry, &rules.Rule{
	Code: "BAG009", Severity: rules.Error,
	Citation: rules.Citation{
		Text: "BagIt Profiles 1.4.0", URL: "https://bagit-profiles.github.io/bagit-profiles-specification/",
	},
	Title: "A bag breaks the profile of its packaging format, or the profile is malformed",
	Explanation: "A JSON file with the key BagIt-Profile-Info, in the directory of a packaging format, is a profile. " +
		"It says which labels, manifests and files each bag of that format must have, and which it may have. " +
		"The bag need not name the profile. Serialization is not checked, since OCFL stores a bag unpacked.",
	Remedy: "If the profile is at fault, correct it. If the version names the wrong packaging format, correct the " +
		"version properties. " + addVersion,
})

// profileCheck compares one bag with one profile.
type profileCheck struct {
	*versionbag.Version
	profile  *dans.Profile
	reporter *check.Reporter
}

func checkAgainstProfiles(v *versionbag.Version, r *check.Reporter) {
	for _, profile := range v.Profiles {
		c := profileCheck{v, profile, r}
		c.checkVersion()
		c.checkLabels()
		c.checkManifests(&profile.Manifests, "manifest-")
		c.checkManifests(&profile.TagManifests, "tagmanifest-")
		c.checkFetch()
		c.checkFiles()
		c.checkDataEmpty()
	}
}

// report takes the profile's key that is broken, and the subject that tells this fault from others under that key.
func (c profileCheck) report(at ocfl.Place, key, subject, format string, args ...any) {
	c.reporter.Report(bag009, at, check.Key{c.Format, key, subject}, format, args...).
		Hint("see %s in %s, the profile of %q", key, c.profile.Node.Name(), c.Format)
}

// wholeBag is the place of a fault about something that the bag lacks.
func (c profileCheck) wholeBag() ocfl.Place { return c.At(&c.Bag.Declaration.TagFile, -1) }

func (c profileCheck) checkVersion() {
	declaration, accepted := &c.Bag.Declaration, c.profile.Versions
	if version := declaration.Version; version.Known() && len(accepted) > 0 && !slices.Contains(accepted, version) {
		c.report(c.At(&declaration.TagFile, declaration.VersionOffset), bagit.VersionsKey, string(version),
			"the bag's version is %s, but its profile accepts only %s", version, quoteAll(accepted))
	}
}

func (c profileCheck) checkLabels() {
	if c.Bag.Info != nil {
		for _, tag := range c.profile.Tags {
			c.checkLabel(tag, c.Bag.Info)
		}
		return
	}
	var required []string
	for _, tag := range c.profile.Tags {
		if tag.Required {
			required = append(required, tag.Label)
		}
	}
	if len(required) > 0 && c.Bag.Declaration.Doc != nil { // the name of the file depends on the version
		c.report(c.wholeBag(), bagit.TagsKey, "",
			"the bag has no %s, but its profile requires %s there", c.Bag.InfoName(), quoteAll(required))
	}
}

func (c profileCheck) checkLabel(tag bagit.Tag, info *bagit.Info) {
	count := 0
	for _, element := range info.Elements {
		if !element.Is(tag.Label) {
			continue
		}
		at := c.At(&info.TagFile, element.Offset)
		if count++; count == 2 && !tag.Repeatable {
			c.report(at, bagit.TagsKey, "repeated "+tag.Label,
				"%s has %s more than once, but the profile allows it only once", info.Name, tag.Label)
		}
		if len(tag.Values) > 0 && !slices.ContainsFunc(tag.Values, element.HasValue) {
			value := strings.ReplaceAll(element.Value, "\n", " ")
			c.report(at, bagit.TagsKey, tag.Label+": "+value,
				"%s is %q, but the profile allows only %s", tag.Label, value, quoteAll(tag.Values))
		}
	}
	if count == 0 && tag.Required && !info.Partial {
		c.report(c.At(&info.TagFile, -1), bagit.TagsKey, "missing "+tag.Label,
			"%s has no %s, which the profile requires", info.Name, tag.Label)
	}
}

func (c profileCheck) checkManifests(choice *bagit.Choice, prefix string) {
	var present []string
	for _, m := range c.Bag.Manifests {
		if !strings.HasPrefix(m.Name, prefix) {
			continue
		}
		if present = append(present, m.AlgorithmName); !choice.Permits(m.AlgorithmName) {
			c.report(c.At(&m.TagFile, -1), choice.AllowedKey, m.AlgorithmName,
				"the bag has %s, which its profile does not allow", m.Name)
		}
	}
	for _, algorithm := range choice.Required {
		if !slices.Contains(present, algorithm) {
			c.report(c.wholeBag(), choice.RequiredKey, algorithm,
				"the bag has no %s%s.txt, which its profile requires", prefix, algorithm)
		}
	}
}

func (c profileCheck) checkFetch() {
	switch fetch := c.Bag.Fetch; {
	case c.profile.ForbidsFetch && c.profile.RequiresFetch: // the profile is at fault
	case fetch != nil && c.profile.ForbidsFetch:
		c.report(c.At(&fetch.TagFile, -1), bagit.AllowFetchKey, "",
			"the bag has fetch.txt, which its profile does not allow")
	case fetch == nil && c.profile.RequiresFetch:
		c.report(c.wholeBag(), bagit.FetchRequiredKey, "", "the bag has no fetch.txt, which its profile requires")
	}
}

func (c profileCheck) checkFiles() {
	tagFiles, payload := &c.profile.TagFiles, &c.profile.PayloadFiles
	if tagFiles.Allowed != nil {
		for _, path := range c.Paths {
			if !bagit.IsPayload(path) && !c.Bag.IsStandard(path) {
				c.checkAllowed(tagFiles, path)
			}
		}
	}
	if payload.Allowed != nil {
		for file := range c.Bag.CompletePayload() {
			c.checkAllowed(payload, file.Path)
		}
	}
	for _, choice := range []*bagit.Choice{tagFiles, payload} {
		for _, required := range choice.Required {
			if !c.Bag.MayHave(required) {
				c.report(c.wholeBag(), choice.RequiredKey, required,
					"the bag has no %q, which its profile requires", required)
			}
		}
	}
}

func (c profileCheck) checkAllowed(choice *bagit.Choice, path string) {
	if !choice.Permits(path) {
		c.report(c.wholeBag(), choice.AllowedKey, path, "the bag has %q, which its profile does not allow", path)
	}
}

func (c profileCheck) checkDataEmpty() {
	if !c.profile.DataEmpty {
		return
	}
	if files, bytes, _ := measurePayload(c.Version); files > 1 || bytes > 0 {
		c.report(c.wholeBag(), bagit.DataEmptyKey, "",
			"the payload is not empty, but the profile allows only one empty file")
	}
}

func quoteAll[Text ~string](texts []Text) string {
	const most = 10
	var quoted []string
	for _, text := range texts[:min(len(texts), most)] {
		quoted = append(quoted, jsondoc.Quote(string(text)))
	}
	if len(texts) > most {
		quoted = append(quoted, fmt.Sprintf("and %d more", len(texts)-most))
	}
	return strings.Join(quoted, ", ")
}
