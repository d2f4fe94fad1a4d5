package jsondoc

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// This file explains the mistakes that people make in a schema. gojsonschema finds some of them too, but gives no
// place and no remedy.

var assertionKinds = map[string]Kind{
	"enum": Array, "required": Array, "pattern": String, "uniqueItems": Boolean,
	"multipleOf": Number, "maximum": Number, "minimum": Number, "maxLength": Number, "minLength": Number,
	"maxItems": Number, "minItems": Number, "maxProperties": Number, "minProperties": Number,
}

// assertionProblem returns what is wrong with the value of a keyword, as the end of a sentence about its schema.
func assertionProblem(keyword string, value *Value) string {
	wanted, hasKind := assertionKinds[keyword]
	switch {
	case keyword == "type":
		return typeProblem(value)
	case keyword == "required" && value.Is(Boolean):
		return `has "required: ` + value.Text + `", but "required" is a list of names; ` +
			"to require a member, write required: [NAME] in the schema of the object that holds it; " +
			"to require a top-level property, use the property registry"
	case keyword == "pattern":
		return patternProblem(value)
	case hasKind && !value.Is(wanted):
		problem := fmt.Sprintf("has %s for %q, not %s", value.DescribeTyped(), keyword, wanted)
		return strings.TrimSuffix(problem+"; "+RetypeHint(value, wanted), "; ")
	default:
		return ""
	}
}

var typeNames = []string{"string", "number", "integer", "boolean", "object", "array", "null"}

// TypeMeant returns the JSON type that a programming language's name for a type stands for, or "".
func TypeMeant(name string) string {
	return map[string]string{
		"bool": "boolean", "int": "number", "integer": "number", "float": "number", "double": "number",
		"str": "string", "text": "string", "enum": "string", "list": "array", "map": "object", "dict": "object",
	}[strings.ToLower(name)]
}

func typeProblem(value *Value) string {
	names := value.Items
	if !value.Is(Array) {
		names = []*Value{value}
	}
	for _, name := range names {
		problem := "has the type " + name.Describe() + ", which is not a type of JSON Schema; "
		format, isFormat := suggest.Nearest(name.Text, formatNames)
		switch {
		case name.Is(Null):
			return problem + `put "null" in quotes`
		case slices.Contains(typeNames, name.Text):
		case TypeMeant(name.Text) != "":
			return problem + "write " + Quote(TypeMeant(name.Text))
		case isFormat:
			return problem + "write {type: string, format: " + format + "}"
		default:
			return problem + suggestion(name.Text, typeNames, "use "+series(typeNames, "or"))
		}
	}
	return ""
}

func patternProblem(value *Value) string {
	switch _, err := regexp.Compile(value.Text); {
	case !value.Is(String):
		return "has " + value.DescribeTyped() + ` for "pattern", not a string; put the pattern in single quotes`
	case err != nil:
		return fmt.Sprintf("has a pattern that is not valid in RE2, which has no lookaround or backreferences: %v", err)
	default:
		return ""
	}
}

var formatNames = []string{"date", "date-time", "time", "email", "uri", "uuid", "hostname", "ipv4", "ipv6"}

func formatHint(name string) string {
	return suggestion(name, formatNames, "use a pattern, or one of "+series(formatNames, "or"))
}

func keywordHint(member Member) string {
	otherwise := ""
	if member.Value.Is(Object) {
		otherwise = `if it is the name of a member, put it beneath "properties"`
	}
	return strings.TrimSuffix("; "+suggestion(member.Key, slices.Sorted(maps.Keys(keywords)), otherwise), "; ")
}

func asSchemaHint(v *Value) string {
	if v.Is(String) && slices.Contains(typeNames, v.Text) {
		return "; write {type: " + v.Text + "}"
	}
	return ""
}

func suggestion(word string, candidates []string, otherwise string) string {
	if nearest, found := suggest.Nearest(word, candidates); found {
		return "did you mean " + Quote(nearest) + "?"
	}
	return otherwise
}
