package dans

import "github.com/ocfl-lint/ocfl-lint/internal/jsondoc"

// MismatchKind is a way in which a value can differ from its entry in the registry.
type MismatchKind uint8

// The kinds of mismatch.
const (
	Undeclared MismatchKind = iota // an object has a member that its entry does not declare
	Missing                        // an object lacks a required member
	WrongType                      // a value is of another type
)

// Mismatch is a place where a value differs from its entry in the registry.
type Mismatch struct {
	Kind MismatchKind
	// Name says which object or value it is, for a message.
	Name   string
	Value  *jsondoc.Value
	Offset int
	// Key is the member that is undeclared or missing, and Declared are those that the object may have.
	Key      string
	Declared *Properties
	// Wanted is the type that a value of the wrong type should have.
	Wanted jsondoc.Kind
}

// IsWrongType reports whether a value is of another type than the property's.
func (p Property) IsWrongType(v *jsondoc.Value) bool {
	return p.Kind != jsondoc.Absent && !v.Is(p.Kind)
}

// Compare calls found wherever the value of a member, called name, differs from
// the property, at any depth.
func (p Property) Compare(name string, member jsondoc.Member, found func(Mismatch)) {
	value := member.Value
	if p.IsWrongType(value) {
		found(Mismatch{Kind: WrongType, Name: name, Value: value, Offset: value.Offset, Wanted: p.Kind})
		return
	}
	for _, item := range value.Items {
		Property{Kind: p.ItemKind}.Compare("an item of "+name, jsondoc.Member{Value: item}, found)
	}
	if p.Members != nil {
		p.Members.compare(name, member, found)
	}
}

func (p *Properties) compare(name string, object jsondoc.Member, found func(Mismatch)) {
	for _, key := range p.Required {
		if object.Value.Member(key) == nil {
			found(Mismatch{Kind: Missing, Name: name, Value: object.Value, Offset: object.Offset, Key: key,
				Declared: p})
		}
	}
	for _, member := range object.Value.Members {
		if property, declared := p.byName[member.Key]; declared {
			property.Compare(jsondoc.JoinKey(name, member.Key), member, found)
		} else {
			found(Mismatch{Kind: Undeclared, Name: name, Value: object.Value, Offset: member.Offset, Key: member.Key,
				Declared: p})
		}
	}
}
