package jsondoc

import (
	"maps"
	"slices"
)

// subschema is one schema within a schema, linked to those that it applies.
// gojsonschema keeps its own such graph to itself.
type subschema struct {
	pointer string
	source  *Value
	vetted  any // what gojsonschema is given

	inPlace      []*subschema          // apply to the same value
	properties   map[string]*subschema // apply to the member of that name
	otherMembers []*subschema          // apply to members without such a schema
	anyMember    []*subschema          // may apply to any member
	anyItem      []*subschema          // may apply to any item
}

// adopt links the child that stands under keyword, and returns its vetted form.
func (s *subschema) adopt(keyword, name string, child *subschema) any {
	switch keyword {
	case "definitions", "$defs":
	case "properties":
		if s.properties == nil {
			s.properties = map[string]*subschema{}
		}
		s.properties[name] = child
	case "additionalProperties":
		s.otherMembers = append(s.otherMembers, child)
	case "patternProperties", "propertyNames":
		s.anyMember = append(s.anyMember, child)
	case "items", "additionalItems", "contains":
		s.anyItem = append(s.anyItem, child)
	default:
		s.inPlace = append(s.inPlace, child)
	}
	return child.vetted
}

func (s *subschema) forMember(key string) []*subschema {
	if named := s.properties[key]; named != nil {
		return append([]*subschema{named}, s.anyMember...)
	}
	if len(s.anyMember) == 0 {
		return s.otherMembers
	}
	return append(append([]*subschema{}, s.otherMembers...), s.anyMember...)
}

type visit uint8

const (
	unvisited visit = iota
	entered
	left
)

// loops reports whether applying s leads back to a schema without moving on to
// a child of the value.
func (s *subschema) loops(visits map[*subschema]visit) bool {
	if visits[s] != unvisited {
		return visits[s] == entered
	}
	visits[s] = entered
	for _, next := range s.inPlace {
		if next.loops(visits) {
			return true
		}
	}
	visits[s] = left
	return false
}

// stepsPerValue is far above what a real schema needs. References that fan
// out double the steps at each level, without any loop.
const stepsPerValue = 1000

// affordable reports whether validating v would end in good time.
func (s *subschema) affordable(v *Value) bool {
	steps := stepsPerValue * countValues(v)
	s.spend(v, &steps)
	return steps >= 0
}

func (s *subschema) spend(v *Value, steps *int) {
	if *steps -= 1 + len(v.Members) + len(v.Items); *steps < 0 {
		return
	}
	for _, next := range s.inPlace {
		next.spend(v, steps)
	}
	for _, member := range v.Members {
		for _, next := range s.forMember(member.Key) {
			next.spend(member.Value, steps)
		}
	}
	for _, item := range v.Items {
		for _, next := range s.anyItem {
			next.spend(item, steps)
		}
	}
}

func countValues(v *Value) int {
	count := 1
	for _, member := range v.Members {
		count += countValues(member.Value)
	}
	for _, item := range v.Items {
		count += countValues(item)
	}
	return count
}

// keysAt returns the keys that s allows in the object at path, where it allows no others.
func (s *subschema) keysAt(path []step) []string {
	var keys []string
	var below []*subschema
	switch {
	case len(path) > 0 && path[0].isItem:
		below = s.anyItem
	case len(path) > 0:
		below = s.forMember(path[0].name)
	case s.properties != nil && s.isClosed():
		for _, member := range s.source.Get("properties").Members {
			keys = append(keys, member.Key)
		}
	}
	for _, next := range below {
		keys = append(keys, next.keysAt(path[1:])...)
	}
	for _, next := range s.inPlace {
		keys = append(keys, next.keysAt(path)...)
	}
	return keys
}

func (s *subschema) isClosed() bool {
	others := s.source.Get("additionalProperties")
	return others.Is(Boolean) && others.Text == "false"
}

// memberNames visits each subschema once, because references may lead back to it.
func (s *subschema) memberNames(prefix string, visited map[*subschema]bool) (names []string) {
	if visited[s] {
		return nil
	}
	visited[s] = true
	for _, key := range slices.Sorted(maps.Keys(s.properties)) {
		names = append(names, prefix+key)
		names = append(names, s.properties[key].memberNames(prefix+key+".", visited)...)
	}
	for _, next := range slices.Concat(s.inPlace, s.anyItem) {
		names = append(names, next.memberNames(prefix, visited)...)
	}
	return names
}
