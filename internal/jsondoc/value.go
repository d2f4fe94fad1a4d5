package jsondoc

import (
	"fmt"
	"strconv"
	"unicode/utf8"
)

// Kind is the JSON type of a value.
type Kind uint8

// The kinds. The zero value is that of a key that is not there.
const (
	Absent Kind = iota
	Null
	Boolean
	Number
	String
	Array
	Object
)

// String returns the kind as it stands in a sentence: "an array".
func (k Kind) String() string {
	return [...]string{"absent", "null", "a boolean", "a number", "a string", "an array", "an object"}[k]
}

// Token is a value without its children.
type Token struct {
	// Text is the content of a string, or the spelling of a number, a boolean or null.
	Text   string
	Offset int
	Kind   Kind
	// Escaped is true for a string that is written with escapes. Any other Text is a part of the document's text.
	Escaped bool
}

// Describe returns a scalar as it is written, and the kind of anything else.
func (t Token) Describe() string {
	const longest = 200
	switch t.Kind {
	case String:
		if start := t.Text[:min(len(t.Text), (longest+1)*utf8.UTFMax)]; utf8.RuneCountInString(start) > longest {
			return strconv.Quote(string([]rune(start)[:longest]) + ellipsis)
		}
		return strconv.Quote(t.Text)
	case Number:
		if len(t.Text) > longest {
			return t.Kind.String()
		}
		return t.Text
	case Null, Boolean:
		return t.Text
	default:
		return t.Kind.String()
	}
}

// Value is a JSON value with all its children. Its methods take nil as absent.
type Value struct {
	Token
	Items []*Value
	// Members are in the file's order. A repeated key keeps its first value; the
	// others are in Document.Duplicates.
	Members []Member

	index map[string]int // only for an object with many members
}

// Member is a key of an object, with its value.
type Member struct {
	Key string
	// Offset is that of the key.
	Offset int
	Value  *Value
}

// Is reports whether the value is of that kind.
func (v *Value) Is(kind Kind) bool {
	if v == nil {
		return kind == Absent
	}
	return v.Kind == kind
}

// Member returns the member with that key, or nil.
func (v *Value) Member(key string) *Member {
	if v == nil {
		return nil
	}
	if v.index != nil {
		if i, found := v.index[key]; found {
			return &v.Members[i]
		}
		return nil
	}
	for i := range v.Members {
		if v.Members[i].Key == key {
			return &v.Members[i]
		}
	}
	return nil
}

// Get returns the value of a key, or nil.
func (v *Value) Get(key string) *Value {
	if m := v.Member(key); m != nil {
		return m.Value
	}
	return nil
}

// AsString returns the content of a string, and whether the value is one.
func (v *Value) AsString() (string, bool) {
	if !v.Is(String) {
		return "", false
	}
	return v.Text, true
}

// Parse decodes a file's bytes and reads them into a tree. The tree shares
// memory with raw, which must not change afterwards.
func Parse(raw []byte) *Document {
	d := New(raw)
	var root *Value
	if d.Scan(func(s *Scanner) { root = d.readValue(s) }) {
		d.Root = root
	} else {
		d.Duplicates = nil
	}
	return d
}

func (d *Document) readValue(s *Scanner) *Value {
	if d.values++; d.values > MaxValues {
		s.GiveUp(fmt.Sprintf("has more than %d values", MaxValues))
	}
	v := &Value{Token: s.Next()}
	switch v.Kind {
	case Array:
		for s.More() {
			v.Items = append(v.Items, d.readValue(s))
		}
	case Object:
		for s.More() {
			key := s.Next()
			member := Member{Key: key.Text, Offset: key.Offset, Value: d.readValue(s)}
			if v.Member(member.Key) != nil {
				d.Duplicates = append(d.Duplicates, member)
			} else {
				v.add(member)
			}
		}
	default:
	}
	return v
}

func (v *Value) add(member Member) {
	const fewMembers = 16
	v.Members = append(v.Members, member)
	if len(v.Members) > fewMembers && v.index == nil {
		v.index = map[string]int{}
	}
	for i := len(v.index); v.index != nil && i < len(v.Members); i++ {
		v.index[v.Members[i].Key] = i
	}
}
