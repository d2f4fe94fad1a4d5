package dans

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// RegistryKey is the key of the property registry's config that holds the entries.
const RegistryKey = "propertyRegistry"

// Mended is the config of a property registry, in the shape that was meant. The
// draft's own examples have the wrong shape in two ways, and get copied.
type Mended struct {
	// Config has the offsets of the file.
	Config *jsondoc.Value
	// Beside are the entries that stood beside propertyRegistry, and are now in it.
	Beside []jsondoc.Member
	// Listed are the arrays of entries with a name, which are now objects.
	Listed []List
}

// List is an array of entries where an object of entries belongs.
type List struct {
	// Name says where it stands, for a message.
	Name  string
	Array *jsondoc.Value
}

// Mend rearranges a config, which it leaves as it is.
func Mend(config *jsondoc.Value) Mended {
	m := Mended{Config: config}
	if !config.Is(jsondoc.Object) {
		return m
	}
	registry := jsondoc.Member{Key: RegistryKey, Offset: config.Offset, Value: jsondoc.ObjectOf(config.Offset, nil)}
	written := registryMember(config)
	if written != nil {
		registry = *written
		registry.Value = m.mendEntries(registry.Key, registry.Value)
	}
	if !registry.Value.Is(jsondoc.Object) {
		return m
	}
	var members []jsondoc.Member
	entries := slices.Clone(registry.Value.Members)
	for _, member := range config.Members {
		switch {
		case member.Key == registry.Key:
		case isEntry(member.Value) && member.Key != "extensionName" && registry.Value.Member(member.Key) == nil:
			m.Beside = append(m.Beside, member)
			member.Value = m.mendEntry(member.Key, member.Value)
			entries = append(entries, member)
		default:
			members = append(members, member)
		}
	}
	if written != nil || len(entries) > 0 {
		registry.Value = jsondoc.ObjectOf(registry.Value.Offset, entries)
		m.Config = jsondoc.ObjectOf(config.Offset, append(members, registry))
	}
	return m
}

// Entries returns the value that holds the entries, or nil if there is none.
func (m Mended) Entries() *jsondoc.Value {
	if registry := registryMember(m.Config); registry != nil {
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

func (m *Mended) mendEntries(name string, entries *jsondoc.Value) *jsondoc.Value {
	members := slices.Clone(entries.Members)
	if listed, named := byName(entries); named {
		m.Listed = append(m.Listed, List{name, entries})
		members = listed
	} else if !entries.Is(jsondoc.Object) {
		return entries
	}
	for i, member := range members {
		members[i].Value = m.mendEntry(jsondoc.JoinKey(name, member.Key), member.Value)
	}
	return jsondoc.ObjectOf(entries.Offset, members)
}

func (m *Mended) mendEntry(name string, entry *jsondoc.Value) *jsondoc.Value {
	nested := entry.Member("properties")
	if nested == nil {
		return entry
	}
	mended := *nested
	mended.Value = m.mendEntries(jsondoc.JoinKey(name, nested.Key), nested.Value)
	return jsondoc.ObjectOf(entry.Offset, append(without(entry, nested.Key), mended))
}

// byName turns an array into members, if each of its items has a name.
func byName(array *jsondoc.Value) (members []jsondoc.Member, named bool) {
	for _, item := range array.Items {
		name := item.Get("name")
		if !name.Is(jsondoc.String) {
			return nil, false
		}
		members = append(members, jsondoc.Member{Key: name.Text, Offset: name.Offset, Value: jsondoc.ObjectOf(item.Offset, without(item, "name"))})
	}
	return members, array.Is(jsondoc.Array)
}

func without(object *jsondoc.Value, key string) []jsondoc.Member {
	return slices.DeleteFunc(slices.Clone(object.Members), func(member jsondoc.Member) bool { return member.Key == key })
}
