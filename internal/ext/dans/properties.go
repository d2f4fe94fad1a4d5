package dans

import (
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// Properties are those of a property registry, or of one property of type object.
type Properties struct {
	// Names and Required are in the order of the registry.
	Names    []string
	Required []string
	// Implied is true if the config has no propertyRegistry. The draft treats that as an empty registry.
	// The published revision does not allow it.
	Implied bool

	byName map[string]Property
	bare   map[string]bool
}

// Property is what an entry of the registry requires of a value.
type Property struct {
	// Kind is Absent if the entry is broken: any value is then accepted.
	Kind jsondoc.Kind
	// ItemKind is that of an array's items, or Absent.
	ItemKind jsondoc.Kind
	// Members are the properties of an object, or nil if they cannot be read.
	Members  *Properties
	Required bool
}

// Lookup returns the property of that name. If there is none, as in a nil
// registry, it returns the zero Property, which accepts any value.
func (p *Properties) Lookup(name string) Property {
	if p == nil {
		return Property{}
	}
	return p.byName[name]
}

// Has reports whether a property of that name is declared.
func (p *Properties) Has(name string) bool {
	_, declared := p.byName[name]
	return declared
}

// HasSimilar is like Has, but ignores letter case and separators.
func (p *Properties) HasSimilar(name string) bool { return p.bare[suggest.Bare(name)] }

// ReadProperties reads the config of a property registry in its intended form.
// It returns nil if it cannot tell which properties there are.
func ReadProperties(config *jsondoc.Value) *Properties {
	if entries := Normalize(config).Entries(); entries != nil || !config.Is(jsondoc.Object) {
		return readEntries(entries)
	}
	for _, member := range config.Members {
		if member.Value.Is(jsondoc.Object) || member.Value.Is(jsondoc.Array) {
			return nil // the entries may be in here, under a wrong key
		}
	}
	return &Properties{Implied: true}
}

func readEntries(entries *jsondoc.Value) *Properties {
	if !entries.Is(jsondoc.Object) {
		return nil
	}
	p := &Properties{byName: make(map[string]Property, len(entries.Members)), bare: map[string]bool{}}
	for _, entry := range entries.Members {
		property := readEntry(entry.Value)
		p.Names, p.byName[entry.Key] = append(p.Names, entry.Key), property
		p.bare[suggest.Bare(entry.Key)] = true
		if property.Required {
			p.Required = append(p.Required, entry.Key)
		}
	}
	return p
}

func readEntry(entry *jsondoc.Value) Property {
	kind := KindOf(entry)
	if kind == jsondoc.Absent || kind != jsondoc.Object && entry.Get("properties") != nil || kind != jsondoc.Array &&
		entry.Get("itemType") != nil {
		return Property{}
	}
	return Property{
		Kind:     kind,
		ItemKind: ItemKindOf(entry),
		Members:  readEntries(entry.Get("properties")),
		Required: IsRequired(entry) && entry.Get("default") == nil,
	}
}

// KindOf returns the type that an entry declares, or Absent if that is none of those allowed.
func KindOf(entry *jsondoc.Value) jsondoc.Kind {
	name, _ := entry.Get("type").AsString()
	if kind := jsondoc.KindNamed(name); kind != jsondoc.Null {
		return kind
	}
	return jsondoc.Absent
}

// ItemKindOf returns the type of the items of an entry of type array, or Absent.
func ItemKindOf(entry *jsondoc.Value) jsondoc.Kind {
	name, _ := entry.Get("itemType").AsString()
	switch kind := jsondoc.KindNamed(name); {
	case KindOf(entry) != jsondoc.Array:
		return jsondoc.Absent
	case entry.Get("itemType") == nil:
		return jsondoc.String
	case kind == jsondoc.String, kind == jsondoc.Number, kind == jsondoc.Boolean:
		return kind
	default:
		return jsondoc.Absent
	}
}

// IsRequired reports whether an entry says "required": true.
func IsRequired(entry *jsondoc.Value) bool {
	required := entry.Get("required")
	return required.Is(jsondoc.Boolean) && required.Text == "true"
}
