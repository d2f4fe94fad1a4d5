package edit

import (
	"iter"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// PropertyRegistry corrects the three mistakes that people copy from the example of that extension's config.
func (f *File) PropertyRegistry() {
	for f.moveOneEntryIn() || f.convertOneArray() {
		continue
	}
	var splices []splice
	for list := range entryLists(f.Doc.Root.Get(dans.RegistryKey)) {
		for _, entry := range list.Members {
			if wrong := entry.Value.Member("constraint"); wrong != nil && entry.Value.Member("constraints") == nil {
				splices = append(splices, f.rename(wrong, "constraints"))
			}
		}
	}
	f.apply(splices, `rename "constraint" to "constraints"`)
}

// entryLists yields the value that holds the registry's entries, and the "properties" of each entry at any depth.
func entryLists(list *jsondoc.Value) iter.Seq[*jsondoc.Value] {
	return func(yield func(*jsondoc.Value) bool) {
		if list == nil || !yield(list) {
			return
		}
		for _, entry := range list.Members {
			for nested := range entryLists(entry.Value.Get("properties")) {
				if !yield(nested) {
					return
				}
			}
		}
	}
}

// moveOneEntryIn moves an entry that stands beside propertyRegistry to the end of it.
func (f *File) moveOneEntryIn() bool {
	top := f.Doc.Root
	beside, registry := dans.Normalize(top).Beside, top.Member(dans.RegistryKey)
	if len(beside) == 0 || registry != nil && !registry.Value.Is(jsondoc.Object) {
		return false
	}
	entry := beside[0]
	end, outer := f.end(entry.Value.Offset), f.spaceBefore(entry.Offset)
	text := f.spliced(entry.Offset, end)
	inner := outer + outer[strings.LastIndexByte(outer, '\n')+1:] // one level deeper than the top's members
	asOnlyEntry := "{" + inner + reindent(text, outer, inner) + outer + "}"

	splices := f.remove(top, func(key string) bool { return key == entry.Key })
	switch {
	case registry == nil && dans.Normalize(top).Config.Member(dans.RegistryKey) == nil:
		return false // its key is misspelt, and a second one would not help
	case registry == nil:
		splices = []splice{{entry.Offset, end, `"` + dans.RegistryKey + `"` + f.colonOf(entry) + asOnlyEntry}}
	case len(registry.Value.Members) == 0:
		splices = append(splices, splice{registry.Value.Offset, f.end(registry.Value.Offset), asOnlyEntry})
	default:
		last := registry.Value.Members[len(registry.Value.Members)-1]
		into := f.insertAfter(last, reindent(text, outer, f.spaceBefore(last.Offset)))
		splices = append(splices, into)
	}
	return f.apply(splices, "move %q into %q", entry.Key, dans.RegistryKey)
}

// convertOneArray turns an array of entries with a "name" into an object with those names as keys.
func (f *File) convertOneArray() bool {
	for list := range entryLists(f.Doc.Root.Get(dans.RegistryKey)) {
		if f.apply(f.asObject(list), `turn an array of entries into an object, with each "name" as its key`) {
			return true
		}
	}
	return false
}

func (f *File) asObject(array *jsondoc.Value) []splice {
	if !array.Is(jsondoc.Array) {
		return nil
	}
	end := f.end(array.Offset)
	splices := []splice{{array.Offset, array.Offset + 1, "{"}}
	for _, item := range array.Items {
		name := item.Member("name")
		if name == nil || !name.Value.Is(jsondoc.String) {
			return nil
		}
		key := f.spliced(name.Value.Offset, f.end(name.Value.Offset))
		splices = append(splices, splice{item.Offset, item.Offset, key + f.colonOf(*name)})
		splices = append(splices, f.remove(item, func(key string) bool { return key == "name" })...)
	}
	return append(splices, splice{end - 1, end, "}"})
}
