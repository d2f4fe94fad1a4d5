package properties

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// Condition is one --where.
type Condition struct {
	// name may have dots, which lead into objects.
	name string
	// operator is empty if the condition only asks whether the property is there.
	operator string
	// negated is true for "!NAME", and for "NAME!=VALUE", whose operator is "=".
	negated bool
	value   string
	// number is the value as a number, or nil.
	number *big.Float
}

var conditionForm = regexp.MustCompile(`(?s)^\s*(!?)\s*([^=!<>]*?)\s*(?:(==?|!=|<=?|>=?)\s*(.*?))?\s*$`)

// ParseCondition reads NAME, !NAME, or NAME with an operator and a value.
func ParseCondition(text string) (Condition, error) {
	parts := conditionForm.FindStringSubmatch(text)
	// "a=>1" and "a<>1" would otherwise compare with the text ">1".
	if parts == nil || parts[2] == "" || parts[1] != "" && parts[3] != "" || strings.IndexAny(parts[4], "=<>") == 0 {
		return Condition{}, fmt.Errorf("%q is not NAME, !NAME, or NAME with =, !=, <, <=, > or >= and a value", text)
	}
	c := Condition{name: parts[2], operator: parts[3], negated: parts[1] != "", value: parts[4]}
	if c.operator == "!=" || c.operator == "==" {
		c.operator, c.negated = "=", c.operator == "!="
	}
	if quoted := jsondoc.Parse([]byte(c.value)).Root; quoted.Is(jsondoc.String) {
		c.value = quoted.Text
	}
	c.number = parseNumber(c.value)
	return c, nil
}

var numberForm = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// parseNumber keeps more digits than a float64, so that large integers compare exactly.
func parseNumber(text string) *big.Float {
	const bits = 256
	if !numberForm.MatchString(text) {
		return nil
	}
	number, _, _ := big.ParseFloat(text, 10, bits, big.ToNearestEven) // nil if the exponent is out of range
	return number
}

// holds reports whether the properties of one version meet the condition.
func (c Condition) holds(properties *jsondoc.Value) bool {
	switch value := lookUp(properties, c.name); {
	case value == nil:
		return c.negated
	case c.operator == "":
		return !c.negated
	case value.Is(jsondoc.Array):
		return slices.ContainsFunc(value.Items, c.compares) != c.negated
	default:
		return c.compares(value) != c.negated
	}
}

func (c Condition) compares(value *jsondoc.Value) bool {
	if value.Is(jsondoc.Object) || value.Is(jsondoc.Array) {
		return false
	}
	order := strings.Compare(value.Text, c.value)
	if value.Is(jsondoc.Number) && c.number != nil {
		if number := parseNumber(value.Text); number != nil {
			order = number.Cmp(c.number)
		}
	}
	return order < 0 && c.operator[0] == '<' || order > 0 && c.operator[0] == '>' ||
		order == 0 && strings.HasSuffix(c.operator, "=")
}

// lookUp follows a name with dots. A key may itself have dots, as in "dc.title".
func lookUp(object *jsondoc.Value, name string) *jsondoc.Value {
	for _, spelling := range spellingsOf(name) {
		if value := object.Get(spelling); value != nil {
			return value
		}
	}
	for _, member := range object.Members {
		if rest, leadsIn := strings.CutPrefix(name, member.Key+"."); leadsIn {
			if value := lookUp(member.Value, rest); value != nil {
				return value
			}
		}
	}
	return nil
}

// spellingsOf lets each of the two names of the packaging format stand for the other.
func spellingsOf(name string) []string {
	if slices.Contains(dans.FormatKeys, name) {
		return dans.FormatKeys
	}
	return []string{name}
}

// checkAgainst refuses a condition that no valid version could meet under a registry.
func (c Condition) checkAgainst(registry *dans.Properties) error {
	declared := declaredProperties(registry)
	var names []string
	for _, d := range declared {
		if slices.Contains(spellingsOf(c.name), d.name) {
			return c.checkType(d.Property)
		}
		if d.hasUnknownMembers() && strings.HasPrefix(c.name, d.name+".") {
			return nil
		}
		names = append(names, d.name)
	}
	if nearest, found := suggest.Nearest(c.name, names); found {
		return fmt.Errorf("the property registry does not declare %q; the nearest is %q", c.name, nearest)
	}
	return fmt.Errorf("the property registry does not declare %q; it has: %s", c.name, strings.Join(names, ", "))
}

func (c Condition) checkType(property dans.Property) error {
	kind := property.Kind
	if kind == jsondoc.Array {
		kind = property.ItemKind
	}
	switch {
	case c.operator == "":
		return nil
	case kind == jsondoc.Object:
		return fmt.Errorf("%s is an object; compare one of its members, as in %[1]s.NAME=VALUE", c.name)
	case kind == jsondoc.Number && c.number == nil:
		return fmt.Errorf("%s is a number, and %q is not", c.name, c.value)
	case kind == jsondoc.Boolean && c.value != "true" && c.value != "false":
		return fmt.Errorf("%s is true or false, and %q is neither", c.name, c.value)
	default:
		return nil
	}
}

// declaredProperty is a property of the registry, at any depth, under its name with dots.
type declaredProperty struct {
	name string
	dans.Property
}

// hasUnknownMembers is true if a broken entry of the registry does not say which members there are.
func (d declaredProperty) hasUnknownMembers() bool {
	return d.Members == nil && (d.Kind == jsondoc.Object || d.Kind == jsondoc.Absent)
}

func declaredProperties(registry *dans.Properties) (all []declaredProperty) {
	for _, name := range registry.Names {
		property := registry.Lookup(name)
		if all = append(all, declaredProperty{name, property}); property.Members == nil {
			continue
		}
		for _, member := range declaredProperties(property.Members) {
			all = append(all, declaredProperty{name + "." + member.name, member.Property})
		}
	}
	return all
}
