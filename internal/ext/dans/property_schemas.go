package dans

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// PropertySchemas holds the user's schemas for the values of properties. A name such as "a.b" is the member b of the
// property a, or a property with a dot in its name.
//
// A misspelt name would check nothing. So PropertySchemas remembers the names that a run meets, and
// [PropertySchemas.Unused] returns the names in schemas that it never met. It is safe for concurrent use, and its
// methods accept nil.
type PropertySchemas struct {
	byName map[string]*jsondoc.Schema
	// mentioned holds the names of the schemas, and of the members that they list under "properties".
	mentioned map[string]bool

	mu sync.Mutex
	// met holds the names that objects have or that a registry declares.
	met         map[string]bool
	metRegistry bool
}

// These bound the names that are kept only for suggestions.
const (
	maxMetNames   = 10_000
	maxNameLength = 1024
)

// NewPropertySchemas returns nil if there are none.
func NewPropertySchemas(byName map[string]*jsondoc.Schema) *PropertySchemas {
	if len(byName) == 0 {
		return nil
	}
	p := &PropertySchemas{byName: byName, mentioned: map[string]bool{}, met: map[string]bool{}}
	for name, schema := range byName {
		p.mentioned[name] = true
		for _, member := range schema.MemberNames() {
			p.mentioned[name+"."+member] = true
		}
	}
	return p
}

// Validate checks one version's entry, and calls found with the name of each value that fails its schema.
// It skips a value that has another type than the registry declares, because that is reported already.
func (p *PropertySchemas) Validate(
	entry jsondoc.Member, registry *Properties, found func(name string, v jsondoc.Violation),
) {
	if p == nil {
		return
	}
	var visit func(prefix, shown string, value *jsondoc.Value, declared *Properties)
	visit = func(prefix, shown string, value *jsondoc.Value, declared *Properties) {
		for i, item := range value.Items {
			if item.Is(jsondoc.Object) {
				visit(prefix, fmt.Sprintf("%s[%d]", shown, i), item, nil)
			}
		}
		for _, member := range value.Members {
			name, property := prefix+member.Key, declared.Lookup(member.Key)
			if p.meet(name); property.IsWrongType(member.Value) || len(name) > maxNameLength {
				continue
			}
			shown := jsondoc.JoinKey(shown, member.Key)
			if schema := p.byName[name]; schema != nil {
				for _, violation := range schema.ValidateAs(shown, member.Value) {
					found(shown, violation)
				}
			}
			visit(name+".", shown, member.Value, property.Members)
		}
	}
	visit("", jsondoc.JoinKey("", entry.Key), entry.Value, registry)
}

func (p *PropertySchemas) meet(name string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if !p.met[name] && (p.mentioned[name] || len(p.met) < maxMetNames && len(name) <= maxNameLength) {
		p.met[strings.Clone(name)] = true
	}
}

// meetRegistry notes the names that a registry declares, at any depth.
func (p *PropertySchemas) meetRegistry(prefix string, registry *Properties) {
	if p == nil || registry == nil || len(prefix) > maxNameLength {
		return
	}
	for name, property := range registry.byName {
		p.meet(prefix + name)
		p.meetRegistry(prefix+name+".", property.Members)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.metRegistry = true
}

// Unused returns the names in the schemas that the run has not met. Each maps to a sentence that says why it is
// probably a mistake. That is "" if there is no sign of one, because an optional property may simply be absent.
func (p *PropertySchemas) Unused() map[string]string {
	if p == nil {
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	unused := map[string]string{}
	for name := range p.mentioned {
		if !p.met[name] {
			unused[name] = p.whyUnused(name)
		}
	}
	return unused
}

func (p *PropertySchemas) whyUnused(name string) string {
	similar := slices.DeleteFunc(slices.Sorted(maps.Keys(p.met)), func(other string) bool {
		return p.mentioned[other] || !resembles(name, other)
	})
	switch parent, _ := splitName(name); {
	case p.mentioned[parent] && !p.met[parent]: // the parent is the mistake, if there is one
		return ""
	case len(similar) > 0:
		nearest, _ := suggest.Nearest(name, similar)
		return fmt.Sprintf("Did you mean %q?", cmp.Or(nearest, similar[0]))
	case p.metRegistry:
		return "The property registry does not declare that name."
	default:
		return ""
	}
}

func splitName(name string) (parent, last string) {
	dot := strings.LastIndexByte(name, '.')
	return name[:max(dot, 0)], name[dot+1:]
}

// resembles compares the parts of two names one by one, so that a long shared parent does not make them seem alike.
// A name also resembles another if it leaves out the parent, adds one, or uses another separator.
func resembles(name, other string) bool {
	near := func(a, b string) bool {
		_, found := suggest.Nearest(a, []string{b})
		return found
	}
	parent, last := splitName(name)
	otherParent, otherLast := splitName(other)
	return last == otherLast || suggest.Bare(name) == suggest.Bare(other) ||
		(parent == "") == (otherParent == "") && near(parent, otherParent) && near(last, otherLast)
}
