package layout

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// parameters gives a layout the values of its config, and collects their faults.
// A value that is absent or fails the schema reads as its default.
type parameters struct {
	config *jsondoc.Value
	faulty map[string]bool
	faults []Fault
	// set are the parameters that the config has, and unset those that took their default.
	set, unset []string
}

// newParameters checks types and ranges against the layout's schema, if it has one.
func newParameters(name string, config *jsondoc.Value) *parameters {
	schema := schemas[name]
	p := &parameters{config: config, faulty: map[string]bool{}}
	switch {
	case schema == nil:
	case config == nil:
		for _, v := range schema().Validate(&jsondoc.Value{Token: jsondoc.Token{Kind: jsondoc.Object}}) {
			message := fmt.Sprintf("%s has no config.json, but its parameter %q has no default", name, v.Path[0])
			p.add(Fault{Parameter: v.Path[0], Offset: -1, Message: message})
		}
	default:
		for _, v := range schema().Validate(config) {
			p.add(Fault{v.Path[0], v.Offset, v.Message, v.Hint})
		}
	}
	return p
}

func (p *parameters) add(fault Fault) {
	if !p.faulty[fault.Parameter] {
		p.faulty[fault.Parameter] = true
		p.faults = append(p.faults, fault)
	}
}

// conflict reports that parameters do not go together, at the first of them that
// the config has. It is silent if one of them is at fault already.
func (p *parameters) conflict(keys []string, hint, format string, args ...any) {
	if slices.ContainsFunc(keys, func(key string) bool { return p.faulty[key] }) {
		return
	}
	for _, key := range keys { // the defaults never conflict, so one is there
		if value := p.config.Get(key); value != nil {
			p.add(Fault{key, value.Offset, fmt.Sprintf(format, args...), hint})
			return
		}
	}
}

func (p *parameters) get(key string) *jsondoc.Value {
	if p.faulty[key] {
		return nil
	}
	if p.config.Get(key) == nil {
		p.unset = append(p.unset, key)
	} else {
		p.set = append(p.set, key)
	}
	return p.config.Get(key)
}

func (p *parameters) text(key, byDefault string) string {
	if value := p.get(key); value != nil {
		return value.Text
	}
	return byDefault
}

// boolean is false by default, as in all the layouts.
func (p *parameters) boolean(key string) bool { return p.text(key, "false") == "true" }

func (p *parameters) integer(key string, byDefault int) int {
	if value := p.get(key); value != nil {
		return toInteger(value)
	}
	return byDefault
}

func (p *parameters) integers(key string, byDefault []int) []int {
	if value := p.get(key); value != nil {
		return convertItems(value, toInteger)
	}
	return byDefault
}

func (p *parameters) texts(key string) []string {
	if value := p.get(key); value != nil {
		return convertItems(value, func(item *jsondoc.Value) string { return item.Text })
	}
	return nil
}

func convertItems[T any](array *jsondoc.Value, convert func(*jsondoc.Value) T) []T {
	converted := make([]T, len(array.Items))
	for i, item := range array.Items {
		converted[i] = convert(item)
	}
	return converted
}

// toInteger also reads 3.0 and 3e0. It caps a length, so that no product overflows.
func toInteger(value *jsondoc.Value) int {
	number, _ := strconv.ParseFloat(value.Text, 64) // out of range, it is infinite
	return int(min(number, math.MaxInt32))
}
