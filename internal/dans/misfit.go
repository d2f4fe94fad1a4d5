package dans

import (
	"iter"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// MisfitKind is a way in which a value can differ from its entry in the registry.
type MisfitKind uint8

// The kinds of misfit.
const (
	Undeclared MisfitKind = iota // an object has a member that its entry has not
	Lacking                      // an object lacks a required member
	Mistyped                     // a value is of another type
)

// Misfit is a place where a value differs from its entry in the registry.
type Misfit struct {
	Kind MisfitKind
	// Name says which object or value it is, for a message.
	Name   string
	Value  *jsondoc.Value
	Offset int
	// Key is the member that is undeclared or lacking, and Declared are those that the object may have.
	Key      string
	Declared *Properties
	// Wanted is the type that a mistyped value should have.
	Wanted jsondoc.Kind
}

// Refuses reports whether a value is of another type than the property's.
func (p Property) Refuses(v *jsondoc.Value) bool { return p.Kind != jsondoc.Absent && !v.Is(p.Kind) }

// Misfits yields where the value of a member, called name, differs from the
// property, at any depth.
func (p Property) Misfits(name string, member jsondoc.Member) iter.Seq[Misfit] {
	return func(yield func(Misfit) bool) { p.compare(name, member, yield) }
}

func (p Property) compare(name string, member jsondoc.Member, yield func(Misfit) bool) bool {
	value := member.Value
	if p.Refuses(value) {
		return yield(Misfit{Kind: Mistyped, Name: name, Value: value, Offset: value.Offset, Wanted: p.Kind})
	}
	for _, item := range value.Items {
		if (Property{Kind: p.ItemKind}).Refuses(item) &&
			!yield(Misfit{Kind: Mistyped, Name: "an item of " + name, Value: item, Offset: item.Offset, Wanted: p.ItemKind}) {
			return false
		}
	}
	return p.Members == nil || p.Members.compare(name, member, yield)
}

func (p *Properties) compare(name string, object jsondoc.Member, yield func(Misfit) bool) bool {
	misfit := func(kind MisfitKind, key string, offset int) Misfit {
		return Misfit{Kind: kind, Name: name, Value: object.Value, Offset: offset, Key: key, Declared: p}
	}
	for _, key := range p.Required {
		if object.Value.Member(key) == nil && !yield(misfit(Lacking, key, object.Offset)) {
			return false
		}
	}
	for _, member := range object.Value.Members {
		property, declared := p.byName[member.Key]
		if declared && !property.compare(jsondoc.JoinKey(name, member.Key), member, yield) ||
			!declared && !yield(misfit(Undeclared, member.Key, member.Offset)) {
			return false
		}
	}
	return true
}
