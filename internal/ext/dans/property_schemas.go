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

// Misspelling is the name of a schema that checked nothing, and the property that it resembles.
type Misspelling struct{ Schema, Property string }

// Misspellings lists the likely misspellings so far.
func (p *PropertySchemas) Misspellings() (found []Misspelling) {
	if p == nil {
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, name := range p.unused {
		if property := p.alike[name]; property != "" {
			found = append(found, Misspelling{name, property})
		}
	}
	return found
}
