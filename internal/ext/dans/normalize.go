package dans

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// RegistryKey is the key of the property registry's config that holds the entries.
const RegistryKey = "propertyRegistry"

// Normalized is the config of a property registry, in its intended form. The examples in the draft have two wrong
// forms, and stores copy them.
type Normalized struct {
	// Config has the offsets of the file.
	Config *jsondoc.Value
	// Beside are the entries that were beside propertyRegistry, and are now in it.
	Beside []jsondoc.Member
	// Listed are the arrays of named entries, which are now objects.
	Listed []List
}

// List is an array of entries where an object of entries belongs.
type List struct {
	// Name says where it is, for a message.
	Name  string
	Array *jsondoc.Value
}

// Normalize returns the intended form of a config. It does not change its argument.
func Normalize(config *jsondoc.Value) Normalized {
	n := Normalized{Config: config}
	if !config.Is(jsondoc.Object) {
		return n
	}
	registry := jsondoc.Member{Key: RegistryKey, Offset: config.Offset, Value: jsondoc.ObjectOf(config.Offset, nil)}
	written := registryMember(config)
	if written != nil {
		registry = *written
		registry.Value = n.normalizeEntries(registry.Key, registry.Value)
	}
	if !registry.Value.Is(jsondoc.Object) {
		return n
	}
	var members []jsondoc.Member
	entries := slices.Clone(registry.Value.Members)
	for _, member := range config.Members {
		switch {
		case member.Key == registry.Key:
		case isEntry(member.Value) && member.Key != "extensionName" && registry.Value.Member(member.Key) == nil:
			n.Beside = append(n.Beside, member)
			member.Value = n.normalizeEntry(member.Key, member.Value)
			entries = append(entries, member)
		default:
			members = append(members, member)
		}
	}
	if written != nil || len(entries) > 0 {
		registry.Value = jsondoc.ObjectOf(registry.Value.Offset, entries)
		n.Config = jsondoc.ObjectOf(config.Offset, append(members, registry))
	}
	return n
}

// Entries returns the value that holds the entries, or nil if there is none.
func (n Normalized) Entries() *jsondoc.Value {
	if registry := registryMember(n.Config); registry != nil {
		return registry.Value
	}
	return nil
}

// registryMember finds propertyRegistry, even if it is misspelt.
func registryMember(config *jsondoc.Value) *jsondoc.Member {
	if exact := config.Member(RegistryKey); exact != nil || config == nil {
		return exact
	}
	for i, member := range config.Members {
		if _, meant := suggest.Nearest(member.Key, []string{RegistryKey}); meant {
			return &config.Members[i]
		}
	}
	return nil
}

func isEntry(v *jsondoc.Value) bool {
	return v.Get("type").Is(jsondoc.String) || v.Get("description").Is(jsondoc.String)
}

func (n *Normalized) normalizeEntries(name string, entries *jsondoc.Value) *jsondoc.Value {
	members := slices.Clone(entries.Members)
	if listed, named := byName(entries); named {
		n.Listed = append(n.Listed, List{name, entries})
		members = listed
	} else if !entries.Is(jsondoc.Object) {
		return entries
	}
	for i, member := range members {
		members[i].Value = n.normalizeEntry(jsondoc.JoinKey(name, member.Key), member.Value)
	}
	return jsondoc.ObjectOf(entries.Offset, members)
}

func (n *Normalized) normalizeEntry(name string, entry *jsondoc.Value) *jsondoc.Value {
	nested := entry.Member("properties")
	if nested == nil {
		return entry
	}
	normalized := *nested
	normalized.Value = n.normalizeEntries(jsondoc.JoinKey(name, nested.Key), nested.Value)
	return jsondoc.ObjectOf(entry.Offset, append(without(entry, nested.Key), normalized))
}

// byName turns an array into members, if each of its items has a name.
func byName(array *jsondoc.Value) (members []jsondoc.Member, named bool) {
	for _, item := range array.Items {
		name := item.Get("name")
		if !name.Is(jsondoc.String) {
			return nil, false
		}
		members = append(members, jsondoc.Member{Key: name.Text, Offset: name.Offset,
			Value: jsondoc.ObjectOf(item.Offset, without(item, "name"))})
	}
	return members, array.Is(jsondoc.Array)
}

func without(object *jsondoc.Value, key string) []jsondoc.Member {
	return slices.DeleteFunc(slices.Clone(object.Members),
		func(member jsondoc.Member) bool { return member.Key == key })
}
