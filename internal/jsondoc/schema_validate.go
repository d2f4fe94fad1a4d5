package jsondoc

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/xeipuuv/gojsonschema"
)

// ViolationKind sorts violations, for callers that give each kind its own code.
type ViolationKind uint8

// The kinds of violation.
const (
	UnknownKey ViolationKind = iota
	MissingKey
	WrongType
	ValueNotAllowed // not in an enum, or not the const
	OtherViolation
)

// Violation is one way in which a value fails a schema.
type Violation struct {
	Kind ViolationKind
	// Keyword tells the violation from others at its path. It is not for people.
	Keyword string
	// Path holds the keys and array indices from the top down to the fault. It
	// ends with the key, if that is unknown or missing.
	Path []string
	// Offset is that of an unknown key, of the key of an object that lacks one,
	// and otherwise of the value.
	Offset int
	// Value is the value at Path: nil for a missing key.
	Value *Value
	// Message is a whole sentence: `manifest.abc lacks the required key "name"`.
	Message string
	Hint    string
	// Nearest is the key or value that was probably meant, if there is one.
	Nearest string
}

// Validate returns the violations in the order of the text. A misspelt key is
// one violation: the key that was meant is not also reported as missing.
func (s *Schema) Validate(v *Value) []Violation { return s.ValidateAs("", v) }

// ValidateAs is Validate for a part of a document, which messages call name.
func (s *Schema) ValidateAs(name string, v *Value) []Violation {
	if v == nil {
		return nil
	}
	top := place{name: name, value: v, keyOffset: v.Offset}
	if !s.outline.affordable(v) {
		return []Violation{top.violation(OtherViolation,
			"could not be checked: the references of its schema fan out too far")}
	}
	result, _ := s.compiled.Validate(gojsonschema.NewRawLoader(plain(v))) // a raw loader cannot fail
	var violations []Violation
	for _, f := range withoutWrappers(top, result.Errors()) {
		violations = append(violations, s.explain(f))
	}
	slices.SortFunc(violations, func(a, b Violation) int {
		return cmp.Or(cmp.Compare(a.Offset, b.Offset), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Message, b.Message),
			cmp.Compare(a.Hint, b.Hint))
	})
	return withoutMisspeltKeys(slices.CompactFunc(violations, func(a, b Violation) bool {
		return a.Offset == b.Offset && a.Message == b.Message
	}))
}

// failure is an error of gojsonschema, with its place.
type failure struct {
	gojsonschema.ResultError
	place
	// inAlternative is set if the schema that failed is one of an anyOf or a oneOf.
	inAlternative bool
}

// withoutWrappers drops the errors that only repeat others. gojsonschema puts
// the error of a keyword such as anyOf just before those of the schemas in it.
func withoutWrappers(top place, errs []gojsonschema.ResultError) []failure {
	all := make([]failure, len(errs))
	for i, err := range errs {
		all[i] = failure{ResultError: err, place: top.find(err.Context())}
	}
	var kept []failure
	var alternative, searched *place
	for i, f := range all {
		if !alternative.holds(f.place) {
			alternative = nil
		}
		_, aboutText := f.Value().(string)
		switch kind := f.Type(); {
		case searched.holds(f.place) && searched.value != f.value: // why an item is not the one that "contains" wants
		case aboutText && f.value.Is(Object) &&
			kind != "additional_property_not_allowed": // why a key fails "propertyNames"
		case kind == "number_all_of", kind == "condition_then", kind == "condition_else":
		case (kind == "number_any_of" || kind == "number_one_of") && i+1 < len(all) && f.holds(all[i+1].place):
			alternative = cmp.Or(alternative, &f.place)
		default:
			f.inAlternative, searched = alternative != nil, nil
			kept = append(kept, f)
			if kind == "contains" {
				searched = &f.place
			}
		}
	}
	return kept
}

// unusedByte separates the steps of a path, since it occurs in no UTF-8 text.
const unusedByte = "\xff"

func withoutMisspeltKeys(violations []Violation) []Violation {
	meant := map[string]bool{}
	for _, v := range violations {
		if v.Kind == UnknownKey && v.Nearest != "" {
			meant[strings.Join(append(slices.Clone(v.Path[:len(v.Path)-1]), v.Nearest), unusedByte)] = true
		}
	}
	return slices.DeleteFunc(violations, func(v Violation) bool {
		return v.Kind == MissingKey && meant[strings.Join(v.Path, unusedByte)]
	})
}

// step leads from an object to a member, or from an array to an item.
type step struct {
	name   string
	isItem bool
}

// place is a value with the way to it.
type place struct {
	name      string
	path      []step
	value     *Value
	keyOffset int // the value's own offset if it has no key
}

func (p place) find(context *gojsonschema.JsonContext) place {
	for _, name := range strings.Split(context.String(unusedByte), unusedByte)[1:] {
		isItem := p.value.Is(Array)
		p.path = append(p.path, step{name, isItem})
		if isItem {
			index, _ := strconv.Atoi(name)
			p.value = p.value.Items[index]
			p.name, p.keyOffset = p.name+"["+name+"]", p.value.Offset
		} else {
			member := p.value.Member(name)
			p.name, p.keyOffset, p.value = JoinKey(p.name, name), member.Offset, member.Value
		}
	}
	return p
}

// holds reports whether other is p, or lies within it. Nil holds nothing.
func (p *place) holds(other place) bool {
	return p != nil && len(other.path) >= len(p.path) && slices.Equal(p.path, other.path[:len(p.path)])
}

func (p place) violation(kind ViolationKind, predicate string) Violation {
	path := make([]string, len(p.path))
	for i, step := range p.path {
		path[i] = step.name
	}
	return Violation{Kind: kind, Path: path, Offset: p.value.Offset, Value: p.value,
		Message: cmp.Or(p.name, "the top level") + " " + predicate}
}

func isPlainKey(key string) bool {
	const longest = 128
	return key != "" && len(key) <= longest && !strings.ContainsFunc(key, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !strings.ContainsRune("_$@-", r)
	})
}

// JoinKey names a member of the object called parent, for a message: a.b, or
// a["b.c"] where the key would mislead. The top level has the empty name.
func JoinKey(parent, key string) string {
	switch {
	case !isPlainKey(key):
		return parent + "[" + Quote(key) + "]"
	case parent == "":
		return key
	default:
		return parent + "." + key
	}
}

// Quote returns a key as Describe does a string.
func Quote(key string) string { return Token{Kind: String, Text: key}.Describe() }
