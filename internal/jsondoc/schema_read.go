package jsondoc

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"
)

// keywordRole says what a keyword's value is.
type keywordRole uint8

const (
	annotation    keywordRole = iota // says nothing about the value
	assertion                        // a plain value, such as a limit
	reference                        // a pointer to a schema
	holdsSchemas                     // a schema, or an array of them
	namesSchemas                     // an object of schemas
	definesSchema                    // an object of schemas that apply only through a reference
)

var keywords = func() map[string]keywordRole {
	roles := map[string]keywordRole{}
	for role, names := range map[keywordRole]string{
		annotation: "$schema $id id $comment title description default examples deprecated readOnly writeOnly " +
			"contentMediaType contentEncoding markdownDescription",
		assertion: "type enum const multipleOf maximum exclusiveMaximum minimum exclusiveMinimum maxLength minLength " +
			"pattern format maxItems minItems uniqueItems maxProperties minProperties required",
		reference: "$ref",
		holdsSchemas: "allOf anyOf oneOf not if then else items additionalItems contains additionalProperties " +
			"propertyNames",
		namesSchemas:  "properties patternProperties dependencies",
		definesSchema: "definitions $defs",
	} {
		for name := range strings.FieldsSeq(names) {
			roles[name] = role
		}
	}
	return roles
}()

// schemaReader vets a schema before gojsonschema sees it. That library fetches
// what a $ref names, overflows the stack on a loop, and skips what it does not know.
type schemaReader struct {
	all       []*subschema
	byPointer map[string]*subschema
	err       error
}

func readSchema(root *Value) (*subschema, error) {
	r := schemaReader{byPointer: map[string]*subschema{}}
	outline := r.read(root, "#")
	for _, s := range r.all {
		r.resolve(s)
	}
	visits := map[*subschema]visit{}
	for _, s := range r.all {
		if s.loops(visits) {
			r.fail(s, s.source.Offset, "has a $ref that leads back to itself in a loop")
		}
	}
	return outline, r.err
}

func (r *schemaReader) fail(s *subschema, offset int, format string, args ...any) {
	if r.err != nil {
		return
	}
	subject := "the schema"
	if s.pointer != "#" {
		subject += " at " + strconv.Quote(s.pointer)
	}
	r.err = &SchemaError{offset, subject + " " + fmt.Sprintf(format, args...)}
}

func (r *schemaReader) read(v *Value, pointer string) *subschema {
	s := &subschema{pointer: pointer, source: v}
	r.all, r.byPointer[pointer] = append(r.all, s), s
	switch v.Kind {
	case Boolean:
		s.vetted = plain(v)
	case Object:
		vetted := map[string]any{}
		for _, member := range v.Members {
			r.readKeyword(s, member, vetted)
		}
		s.vetted = vetted
	default:
		r.fail(s, v.Offset, "is %s, not an object%s", v.Describe(), asSchemaHint(v))
	}
	return s
}

func (r *schemaReader) readKeyword(s *subschema, member Member, vetted map[string]any) {
	keyword, value := member.Key, member.Value
	role, known := keywords[keyword]
	switch {
	case !known && !strings.HasPrefix(keyword, "x-"):
		r.fail(s, member.Offset, "has %q, which is not a keyword of JSON Schema draft 7%s",
			keyword, keywordHint(member))
	case role == annotation:
		// Left out, so that no $id can move the target of a reference.
	case role != reference && role != definesSchema && s.source.Get("$ref") != nil:
		r.fail(s, member.Offset, "has %q beside a $ref, where draft 7 ignores it; put both in an allOf", keyword)
	case keyword == "format":
		vetted[keyword] = r.readFormat(s, value)
	case role == assertion, role == reference:
		if problem := assertionProblem(keyword, value); problem != "" {
			r.fail(s, member.Offset, "%s", problem)
		}
		vetted[keyword] = plain(value)
	case role == holdsSchemas:
		vetted[keyword] = r.readHeld(s, keyword, value)
	default:
		vetted[keyword] = r.readNamed(s, keyword, value)
	}
}

func (r *schemaReader) readFormat(s *subschema, name *Value) string {
	checker, known := formatChecker(name.Text)
	if !known {
		r.fail(s, name.Offset, "has the format %s, which cannot be checked; %s", name.Describe(), formatHint(name.Text))
	}
	return checker
}

func (r *schemaReader) readHeld(s *subschema, keyword string, value *Value) any {
	pointer := s.pointer + "/" + keyword
	if !value.Is(Array) {
		return s.adopt(keyword, "", r.read(value, pointer))
	}
	vetted := make([]any, len(value.Items))
	for i, item := range value.Items {
		vetted[i] = s.adopt(keyword, "", r.read(item, pointer+"/"+strconv.Itoa(i)))
	}
	return vetted
}

var pointerEscaper = strings.NewReplacer("~", "~0", "/", "~1")

func (r *schemaReader) readNamed(s *subschema, keyword string, value *Value) map[string]any {
	if !value.Is(Object) {
		r.fail(s, value.Offset, "has %s for %q, not an object", value.Describe(), keyword)
	}
	vetted := map[string]any{}
	for _, member := range value.Members {
		if keyword == "dependencies" && member.Value.Is(Array) {
			vetted[member.Key] = plain(member.Value)
			continue
		}
		pointer := s.pointer + "/" + keyword + "/" + pointerEscaper.Replace(member.Key)
		vetted[member.Key] = s.adopt(keyword, member.Key, r.read(member.Value, pointer))
	}
	return vetted
}

func (r *schemaReader) resolve(s *subschema) {
	ref := s.source.Get("$ref")
	if ref == nil {
		return
	}
	pointer, _ := url.PathUnescape(ref.Text) // empty, and so unknown, on a bad escape
	switch target := r.byPointer[pointer]; {
	case !strings.HasPrefix(ref.Text, "#"):
		r.fail(s, ref.Offset, `has the $ref %s, but may refer only to its own parts, such as "#/definitions/name"`,
			ref.Describe())
	case target == nil:
		r.fail(s, ref.Offset, "has the $ref %s, which points at no schema", ref.Describe())
	default:
		s.inPlace = append(s.inPlace, target)
	}
}
