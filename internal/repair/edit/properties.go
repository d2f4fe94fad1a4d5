package edit

import (
	"slices"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// PackagingFormatName renames "packaging-format" in an object's version properties, if the registry declares only
// "packagingFormat". The registry may be nil.
func (f *File) PackagingFormatName(registry *dans.Properties) {
	const wrong, right = "packaging-format", "packagingFormat"
	if registry == nil || registry.Has(wrong) || !registry.Has(right) {
		return
	}
	var splices []splice
	for _, entry := range f.Doc.Root.Members {
		if property := entry.Value.Member(wrong); property != nil && entry.Value.Member(right) == nil {
			splices = append(splices, f.rename(property, right))
		}
	}
	f.apply(splices, "rename %q to %q", wrong, right)
}

// CarryForward gives each version that has no entry the properties of the version before it, except those that are
// named in perVersion. The versions must be in order.
//
// It does nothing if an entry names no version, because that may be the missing entry under a wrong name.
func (f *File) CarryForward(versions []ocfl.VersionName, perVersion []string) {
	top := f.Doc.Root
	for _, entry := range top.Members {
		name := ocfl.VersionName(entry.Key)
		isMutableHead := len(versions) > 0 && name == versions[len(versions)-1].Next()
		if !isMutableHead && !slices.Contains(versions, name) {
			return
		}
	}
	var (
		splices []splice
		added   []ocfl.VersionName
		last    *jsondoc.Member
	)
	isPerVersion := func(key string) bool { return slices.Contains(perVersion, key) }
	for _, version := range versions {
		if entry := top.Member(string(version)); entry != nil {
			last = entry
		} else if last != nil && last.Value.Is(jsondoc.Object) {
			properties := f.spliced(last.Value.Offset, f.end(last.Value.Offset), f.remove(last.Value, isPerVersion)...)
			splices = append(splices, f.insertAfter(*last, `"`+string(version)+`"`+f.colonOf(*last)+properties))
			added = append(added, version)
		}
	}
	if len(added) == 1 {
		f.apply(splices, "give %s the properties of the version before it", added[0])
	} else if len(added) > 1 {
		f.apply(splices, "give %d versions, from %s on, the properties of the version before each",
			len(added), added[0])
	}
}

// Extends reports whether the later version properties have each entry of the earlier ones, with the same value.
func Extends(later, earlier []byte) bool {
	all, part := Open(later), Open(earlier)
	if all == nil || part == nil {
		return false
	}
	return !slices.ContainsFunc(part.Doc.Root.Members, func(entry jsondoc.Member) bool {
		same := all.Doc.Root.Get(entry.Key)
		return same == nil || all.canonical(same) != part.canonical(entry.Value)
	})
}

// canonical returns a value's text without the differences of layout and of the order of keys.
func (f *File) canonical(value *jsondoc.Value) string {
	text := jsontext.Value(f.spliced(value.Offset, f.end(value.Offset)))
	_ = text.Format(jsontext.ReorderRawObjects(true)) // it stays as it is if it holds invalid UTF-8
	return string(text)
}
