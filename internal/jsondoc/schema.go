package jsondoc

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"
	"sync"

	"github.com/xeipuuv/gojsonschema"

	"github.com/ocfl-lint/ocfl-lint/schemas"
)

// Schema is a compiled JSON Schema. It is safe for concurrent use.
type Schema struct {
	compiled *gojsonschema.Schema
	outline  *subschema
}

// CompileSchema compiles a JSON Schema of draft 4, 6 or 7. It reads nothing but
// text: a $ref must point into the schema itself. Whatever would go unchecked,
// such as an unknown keyword or format, is an error. It is a [*SchemaError] if its place is known.
func CompileSchema(text []byte) (*Schema, error) {
	doc := Parse(text)
	switch {
	case doc.Malformed != nil:
		return nil, errors.New("the schema " + doc.Malformed.Message)
	case doc.Excess != "":
		return nil, errors.New("the schema " + doc.Excess)
	}
	outline, err := readSchema(doc.Root)
	if err != nil {
		return nil, err
	}
	compiled, err := gojsonschema.NewSchema(offlineLoader{gojsonschema.NewRawLoader(outline.vetted)})
	if err != nil {
		return nil, fmt.Errorf("the schema cannot be used: %w", err)
	}
	return &Schema{compiled, outline}, nil
}

// SchemaError is a mistake at one place in a schema.
type SchemaError struct {
	Offset  int
	Message string
}

func (e *SchemaError) Error() string { return e.Message }

// MemberNames returns the names for which the schema has a "properties" entry, at any depth, such as "a" and "a.b".
func (s *Schema) MemberNames() []string { return s.outline.memberNames("", map[*subschema]bool{}) }

// EmbeddedSchema returns a function that gives the file of that name in package
// schemas, compiled on first use. It panics if that file is missing or faulty.
func EmbeddedSchema(name string) func() *Schema {
	return sync.OnceValue(func() *Schema {
		var schema *Schema
		text, err := schemas.Files.ReadFile(name)
		if err == nil {
			schema, err = CompileSchema(text)
		}
		if err != nil {
			panic(fmt.Errorf("embedded schema %s: %w", name, err))
		}
		return schema
	})
}

// offlineLoader takes away gojsonschema's means to fetch a URL or open a file.
// It is a safeguard: readSchema already refuses every reference that would need that.
type offlineLoader struct{ gojsonschema.JSONLoader }

func (l offlineLoader) LoaderFactory() gojsonschema.JSONLoaderFactory { return l }

func (offlineLoader) New(string) gojsonschema.JSONLoader { return gojsonschema.NewRawLoader(nil) }

// plain returns a value in the form that gojsonschema takes.
func plain(v *Value) any {
	switch v.Kind {
	case Object:
		object := make(map[string]any, len(v.Members))
		for _, member := range v.Members {
			object[member.Key] = plain(member.Value)
		}
		return object
	case Array:
		array := make([]any, len(v.Items))
		for i, item := range v.Items {
			array[i] = plain(item)
		}
		return array
	case String:
		return v.Text
	case Number:
		return clampNumber(v.Text)
	case Boolean:
		return v.Text == "true"
	default:
		return nil
	}
}

// clampNumber rounds a number such as 1e999999 to the nearest float64, since
// gojsonschema would work out all its digits, or panic.
func clampNumber(text string) json.Number {
	const mostDigits = 64
	number, err := strconv.ParseFloat(text, 64)
	if err == nil && number != 0 && len(text) <= mostDigits {
		return json.Number(text)
	}
	number = min(max(number, -math.MaxFloat64), math.MaxFloat64)
	return json.Number(strconv.FormatFloat(number, 'g', -1, 64))
}
