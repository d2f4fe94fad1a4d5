package dans

import (
	"maps"
	"slices"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// PropertySchemas holds the user's schemas for the values of properties. A schema
// under a misspelt name would check nothing, so it remembers what was asked for.
type PropertySchemas struct {
	byName map[string]*jsondoc.Schema

	mu sync.Mutex
	// unused are the names of the schemas that were never asked for.
	unused []string
	// alike gives a schema's name the first, in order, of the properties that resemble it.
	alike map[string]string
}

// NewPropertySchemas returns nil if there are none.
func NewPropertySchemas(byName map[string]*jsondoc.Schema) *PropertySchemas {
	if len(byName) == 0 {
		return nil
	}
	return &PropertySchemas{byName: byName, unused: slices.Sorted(maps.Keys(byName)), alike: map[string]string{}}
}

// For returns the schema of a property, or nil.
func (p *PropertySchemas) For(property string) *jsondoc.Schema {
	if p == nil {
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if schema := p.byName[property]; schema != nil {
		p.unused = slices.DeleteFunc(p.unused, func(name string) bool { return name == property })
		return schema
	}
	for i, name := range p.unused {
		if _, resembles := suggest.Nearest(property, p.unused[i:i+1]); resembles &&
			(p.alike[name] == "" || property < p.alike[name]) {
			p.alike[name] = property
		}
	}
	return nil
}

// Unused returns the names of the schemas that have checked nothing so far.
// Each leads to the property that it resembles, or to "".
func (p *PropertySchemas) Unused() map[string]string {
	if p == nil {
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	unused := map[string]string{}
	for _, name := range p.unused {
		unused[name] = p.alike[name]
	}
	return unused
}
