package config

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

const schemasKey = "property-schemas"

// reader reads the values of a document that fits the schema, and checks what a schema cannot. It keeps the first
// fault.
type reader struct {
	doc    *jsondoc.Document
	origin *origin
	err    error
}

func (r *reader) line(offset int) int { return r.doc.Position(offset).Line }

func (r *reader) refuse(offset int, format string, args ...any) {
	if r.err == nil {
		r.err = faultAt(r.line(offset), format, args...)
	}
}

func (r *reader) config() *Config {
	var c Config
	for _, member := range r.doc.Root.Members {
		switch v := member.Value; member.Key {
		case "paths":
			c.Paths = each(v, r.glob)
		case "replicas":
			c.Replicas = each(v, r.glob)
		case "exclude":
			c.Exclude = each(v, r.glob)
		case "select":
			c.Select = r.codes(v)
		case "ignore":
			c.Ignore = each(v, r.ignore)
		case "severity":
			c.Severity = r.severities(v)
		case "fail-on":
			c.FailOn = v.Text
		case "bags":
			c.Bags = v.Text == "true"
		case "archives":
			c.Archives = v.Text == "true"
		case "no-cache":
			c.NoCache = v.Text == "true"
		case "large-objects":
			c.LargeObjects = r.glob(v).address()
		case "dans-revision":
			c.DANSRevision = v.Text
		case "per-version-properties":
			c.PerVersionProperties = propertyNames(v)
		case schemasKey:
			c.PropertySchemas = r.schemas(v)
		}
	}
	return &c
}

func each[T any](list *jsondoc.Value, read func(*jsondoc.Value) T) []T {
	var values []T
	for _, item := range list.Items {
		values = append(values, read(item))
	}
	return values
}

// propertyNames also reads an item such as "a, b" as two names. It never returns nil.
func propertyNames(list *jsondoc.Value) []string {
	names := []string{}
	for _, item := range list.Items {
		names = append(names, item.Text)
		if parts := jsondoc.SplitList(item.Text); len(parts) > 1 {
			names = append(names, parts...)
		}
	}
	return names
}

// codes also reads an item such as "E092, W005" as two codes, like the flag --select.
func (r *reader) codes(list *jsondoc.Value) (codes []string) {
	for _, item := range list.Items {
		texts := strings.FieldsFunc(item.Text, func(c rune) bool { return c == ',' || c == ' ' })
		if len(texts) == 0 {
			texts = []string{item.Text}
		}
		for _, text := range texts {
			codes = append(codes, r.code(text, item.Offset))
		}
	}
	return codes
}

func (r *reader) glob(v *jsondoc.Value) Glob {
	glob, err := r.origin.glob(v.Text, r.line(v.Offset))
	if err != nil {
		r.refuse(v.Offset, "%v", err)
	}
	return glob
}

func (r *reader) code(text string, offset int) string {
	code := strings.ToUpper(strings.TrimSpace(text))
	if err := catalog.CheckKnown(code); err != nil {
		r.refuse(offset, "%v", err)
	}
	return code
}

// refuseTrait refuses a code or family that includes a rule with the trait.
func (r *reader) refuseTrait(code string, offset int, refused trait.Set, treatment string) {
	for _, rule := range catalog.Named(code) {
		if trait.Has(rule, refused) {
			r.refuse(offset, "%s says that something was not checked, so it cannot %s; "+
				"to leave an object out, use exclude", rule, treatment)
		}
	}
}

func (r *reader) ignore(v *jsondoc.Value) Ignore {
	code, reason := v.Get("code"), v.Get("reason")
	entry := Ignore{Code: r.code(code.Text, code.Offset), Reason: strings.TrimSpace(reason.Text),
		Line: r.line(v.Offset)}
	r.refuseTrait(entry.Code, code.Offset, trait.CannotBeIgnored, "be ignored")
	if entry.Reason == "" {
		r.refuse(reason.Offset, "the reason is blank; say why %s is accepted", entry.Code)
	}
	if path := v.Get("path"); path != nil {
		entry.Path = new(r.glob(path))
	}
	entry.Object, _ = v.Get("object").AsString()
	return entry
}

func (r *reader) severities(v *jsondoc.Value) map[string]string {
	severities := map[string]string{}
	for _, member := range v.Members {
		code := r.code(member.Key, member.Offset)
		r.refuseTrait(code, member.Offset, trait.NotChecked, "have another severity")
		if _, repeated := severities[code]; repeated {
			r.refuse(member.Offset, "%s is given a severity twice", code)
		}
		severities[code] = member.Value.Text
	}
	return severities
}

func (r *reader) schemas(v *jsondoc.Value) map[string]*jsondoc.Schema {
	schemas := map[string]*jsondoc.Schema{}
	for _, member := range v.Members {
		var text json.RawMessage
		err := json.NewDecoder(bytes.NewReader(r.doc.Text[member.Value.Offset:])).Decode(&text)
		if err == nil {
			schemas[member.Key], err = jsondoc.CompileSchema(text)
		}
		offset := member.Offset
		if placed, ok := errors.AsType[*jsondoc.SchemaError](err); ok {
			offset = member.Value.Offset + placed.Offset
		}
		if err != nil {
			r.refuse(offset, "%s: %v", jsondoc.JoinKey(schemasKey, member.Key), err)
		}
	}
	return schemas
}
