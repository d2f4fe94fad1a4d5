package bagit

import (
	"bytes"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// The keys of a profile that messages name.
const (
	ProfileInfoKey   = "BagIt-Profile-Info"
	VersionsKey      = "Accept-BagIt-Version"
	TagsKey          = "Bag-Info"
	AllowFetchKey    = "Allow-Fetch.txt"
	FetchRequiredKey = "Fetch.txt-Required"
	DataEmptyKey     = "Data-Empty"

	identifierLabel = "BagIt-Profile-Identifier"
)

// Profile is what a BagIt Profile asks of a bag. A malformed part of it asks nothing.
//
// Serialization is left out: it is about how a bag is sent, and OCFL stores it unpacked.
type Profile struct {
	// Versions is empty if any version will do.
	Versions []Version
	Tags     []Tag
	// Manifests and TagManifests hold the normalized names of algorithms. The other two hold paths.
	Manifests, TagManifests, TagFiles, PayloadFiles Choice

	ForbidsFetch, RequiresFetch, DataEmpty bool
}

// Tag is what a profile asks of one label in bag-info.txt.
type Tag struct {
	Label                string
	Required, Repeatable bool
	// Values is empty if any value will do.
	Values []string
}

// Choice is a pair of keys, such as Manifests-Required and Manifests-Allowed.
type Choice struct {
	RequiredKey, AllowedKey string
	Required                []string
	// Allowed is nil if everything is. In these patterns, an asterisk stands for any text, slashes too.
	Allowed []string
}

// IsProfile reports whether a JSON file is meant as a profile, even if it cannot be parsed.
func IsProfile(doc *jsondoc.Document) bool {
	if doc.Root == nil {
		return bytes.Contains(doc.Text, []byte(`"`+ProfileInfoKey+`"`))
	}
	return doc.Root.Get(ProfileInfoKey) != nil
}

// ReadProfile reads the outermost value of a profile, which may be nil.
func ReadProfile(top *jsondoc.Value) *Profile {
	asWritten := func(path string) string { return path }
	p := &Profile{
		Manifests:    readChoice(top, "Manifests", NormalizeAlgorithm),
		TagManifests: readChoice(top, "Tag-Manifests", NormalizeAlgorithm),
		TagFiles:     readChoice(top, "Tag-Files", asWritten),
		PayloadFiles: readChoice(top, "Payload-Files", asWritten),

		ForbidsFetch:  isBoolean(top.Get(AllowFetchKey), "false"),
		RequiresFetch: isBoolean(top.Get(FetchRequiredKey), "true"),
		DataEmpty:     isBoolean(top.Get(DataEmptyKey), "true"),
	}
	for _, version := range readStrings(top.Get(VersionsKey)) {
		p.Versions = append(p.Versions, Version(version))
	}
	if tags := top.Get(TagsKey); tags != nil {
		for _, member := range tags.Members {
			p.Tags = append(p.Tags, readTag(member))
		}
	}
	return p
}

// Choices returns the four pairs of keys.
func (p *Profile) Choices() []*Choice {
	return []*Choice{&p.Manifests, &p.TagManifests, &p.TagFiles, &p.PayloadFiles}
}

func readTag(member jsondoc.Member) Tag {
	// The packaging format registry says which profile applies, so a bag need not name it.
	isIdentifier := strings.EqualFold(member.Key, identifierLabel)
	return Tag{
		Label:      member.Key,
		Required:   isBoolean(member.Value.Get("required"), "true") && !isIdentifier,
		Repeatable: !isBoolean(member.Value.Get("repeatable"), "false"),
		Values:     readStrings(member.Value.Get("values")),
	}
}

func readChoice(top *jsondoc.Value, stem string, normalize func(string) string) Choice {
	c := Choice{RequiredKey: stem + "-Required", AllowedKey: stem + "-Allowed"}
	c.Required, c.Allowed = readStrings(top.Get(c.RequiredKey)), readStrings(top.Get(c.AllowedKey))
	for _, list := range [][]string{c.Required, c.Allowed} {
		for i := range list {
			list[i] = normalize(list[i])
		}
	}
	return c
}

// readStrings returns nil unless the value is an array of strings.
func readStrings(array *jsondoc.Value) []string {
	if !array.Is(jsondoc.Array) {
		return nil
	}
	texts := make([]string, len(array.Items))
	for i, item := range array.Items {
		if !item.Is(jsondoc.String) {
			return nil
		}
		texts[i] = item.Text
	}
	return texts
}

func isBoolean(value *jsondoc.Value, text string) bool {
	return value.Is(jsondoc.Boolean) && value.Text == text
}

// Allows reports whether a name matches one of the Allowed patterns. For a directory,
// whose name ends with a slash, it is enough that a pattern names something in it.
func (c *Choice) Allows(name string) bool {
	isDirectory := strings.HasSuffix(name, "/")
	return c.Allowed == nil || slices.ContainsFunc(c.Allowed, func(pattern string) bool {
		if start, _, hasAsterisk := strings.Cut(pattern, "*"); isDirectory {
			return strings.HasPrefix(start, name) || hasAsterisk && strings.HasPrefix(name, start)
		}
		return matches(pattern, name)
	})
}

// Permits is like Allows, but also true for what is Required. If the two keys contradict each other,
// that is a fault of the profile, and not of each bag.
func (c *Choice) Permits(name string) bool {
	isRequired := func(required string) bool { return satisfies(name, required) }
	return c.Allows(name) || slices.ContainsFunc(c.Required, isRequired)
}

// MayHave reports whether the bag has a required file or directory, or may have it elsewhere.
func (b *Bag) MayHave(required string) bool {
	if at, _ := slices.BinarySearch(b.Paths, required); at < len(b.Paths) && satisfies(b.Paths[at], required) {
		return true
	}
	isFetched := func(entry FetchEntry) bool { return satisfies(entry.Path, required) }
	return IsPayload(required) && b.Fetch != nil && (b.Fetch.Partial || slices.ContainsFunc(b.Fetch.Entries, isFetched))
}

// satisfies reports whether a path is the required file, or lies in the required directory.
func satisfies(path, required string) bool {
	return path == required || strings.HasSuffix(required, "/") && strings.HasPrefix(path, required)
}

func matches(pattern, name string) bool {
	literal, pattern, more := strings.Cut(pattern, "*")
	name, found := strings.CutPrefix(name, literal)
	if !more {
		return found && name == ""
	}
	for found {
		if literal, pattern, more = strings.Cut(pattern, "*"); !more {
			return strings.HasSuffix(name, literal)
		}
		_, name, found = strings.Cut(name, literal)
	}
	return false
}
