package jsondoc

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// explain puts a failure into plain words.
func (s *Schema) explain(f failure) Violation {
	var v Violation
	switch f.Type() {
	case "additional_property_not_allowed":
		v = f.unknownKey(s.outline.keysAt(f.path))
	case "invalid_property_name":
		v = f.unknownKey(nil)
	case "required":
		v = f.missingKey(f.detail("property"))
	case "missing_dependency":
		v = f.missingKey(f.detail("dependency"))
	case "invalid_type":
		v = f.wrongType()
	case "enum", "const":
		v = f.valueNotAllowed()
	case "format":
		v = f.wrongFormat()
	default:
		v = f.violation(OtherViolation, f.brokenLimit())
	}
	v.Keyword = f.Type()
	if f.inAlternative && v.Hint == "" {
		v.Hint = "the schema allows several forms here, and this one comes nearest"
	}
	return v
}

func (f failure) detail(name string) string { return fmt.Sprint(f.Details()[name]) }

func (f failure) unknownKey(allowed []string) Violation {
	member := f.value.Member(f.detail("property"))
	v := f.violation(UnknownKey, "has the unknown key "+Quote(member.Key))
	v.Path, v.Offset, v.Value = append(v.Path, member.Key), member.Offset, member.Value
	unused := slices.DeleteFunc(slices.Clone(allowed), func(key string) bool { return f.value.Member(key) != nil })
	if !v.suggest(member.Key, unused) && len(allowed) > 0 {
		slices.Sort(allowed)
		allowed = slices.Compact(allowed)
		for i, key := range allowed {
			allowed[i] = Quote(key)
		}
		v.Hint = "the allowed keys are " + series(allowed, "and")
	}
	return v
}

func (v *Violation) suggest(word string, candidates []string) bool {
	nearest, found := suggest.Nearest(word, candidates)
	if found {
		v.Nearest, v.Hint = nearest, "did you mean "+Quote(nearest)+"?"
	}
	return found
}

func (f failure) missingKey(key string) Violation {
	v := f.violation(MissingKey, "lacks the required key "+Quote(key))
	v.Path, v.Offset, v.Value = append(v.Path, key), f.keyOffset, nil
	return v
}

func (f failure) wrongType() Violation {
	var wanted []string
	hint := ""
	for name := range strings.SplitSeq(strings.Trim(f.detail("expected"), "[]"), ",") {
		kind := KindNamed(name)
		if name == "integer" {
			kind, wanted = Number, append(wanted, "a whole number")
		} else {
			wanted = append(wanted, kind.String())
		}
		if hint == "" {
			hint = RetypeHint(f.value, kind)
		}
	}
	v := f.violation(WrongType, "is "+f.value.DescribeTyped()+", not "+series(wanted, "or"))
	v.Hint = hint
	return v
}

// KindNamed returns the kind that JSON Schema calls name, or Absent.
func KindNamed(name string) Kind {
	return Kind(slices.Index([]string{"null", "boolean", "number", "string", "array", "object"}, name) + 1)
}

// DescribeTyped is Describe for a message about types: `the string "12"`.
func (t Token) DescribeTyped() string {
	switch described := t.Describe(); {
	case t.Kind == String:
		return "the string " + described
	case t.Kind == Number && described == t.Text:
		return "the number " + described
	default:
		return described
	}
}

// RetypeHint says how v becomes of the wanted kind, if it only needs another spelling.
func RetypeHint(v *Value, wanted Kind) string {
	switch {
	case wanted == String && (v.Is(Number) || v.Is(Boolean)):
		return "put it in quotes: " + Quote(v.Text)
	case v.Is(String) && (wanted == Number || wanted == Boolean):
		if bare := Parse([]byte(strings.ToLower(v.Text))).Root; bare.Is(wanted) {
			return "write it without quotes: " + bare.Describe()
		}
	case v.Is(String) && wanted == Array:
		return listHint(v.Text)
	}
	return ""
}

func listHint(text string) string {
	items := SplitList(text)
	if len(items) == 1 && strings.Contains(items[0], " ") { // it may be one item or several
		return "write it as a list in brackets, with commas between the items"
	}
	for i, item := range items {
		items[i] = Quote(item)
	}
	return "write it as a list: [" + strings.Join(items, ", ") + "]"
}

var listItem = regexp.MustCompile(`(\{[^{}]*\}|[^,;])+`)

// SplitList returns the items of a list that was written as one text, such as "a, b". It keeps the alternatives of a
// glob together, as in "*.{tif,jpg}".
func SplitList(text string) (items []string) {
	for _, item := range listItem.FindAllString(text, -1) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func (f failure) valueNotAllowed() Violation {
	var allowed, words []string
	for _, value := range Parse([]byte("[" + f.detail("allowed") + "]")).Root.Items {
		allowed = append(allowed, value.Describe())
		if value.Is(String) {
			words = append(words, value.Text)
		}
	}
	v := f.violation(ValueNotAllowed, "is "+f.value.Describe()+", not "+series(allowed, "or"))
	if f.value.Is(Object) || f.value.Is(Array) {
		v = f.violation(ValueNotAllowed, "is "+f.value.Describe()+" that is not among the values allowed")
	}
	if f.value.Is(String) {
		v.suggest(f.value.Text, words)
	}
	return v
}

func (f failure) wrongFormat() Violation {
	format := strings.TrimPrefix(f.detail("format"), ownFormat)
	v := f.violation(OtherViolation, "is "+f.value.Describe()+", which is not a valid "+format)
	if example := formatExamples[format]; example != "" {
		v.Hint = "write it like " + Quote(example)
	}
	return v
}

// brokenLimits has the words for the remaining errors, and the detail that ends them.
var brokenLimits = map[string]struct{ words, detail string }{
	"false":                     {"is not allowed here", ""},
	"number_not":                {"is of a form that is not allowed", ""},
	"number_one_of":             {"fits several forms, where it must fit exactly one", ""},
	"contains":                  {"has no item of the required form", ""},
	"unique":                    {"has the same item twice", ""},
	"array_no_additional_items": {"has more items than are allowed", ""},
	"array_min_items":           {"has too few items: the minimum is", "min"},
	"array_max_items":           {"has too many items: the maximum is", "max"},
	"array_min_properties":      {"has too few keys: the minimum is", "min"},
	"array_max_properties":      {"has too many keys: the maximum is", "max"},
	"string_gte":                {"is too short: the minimum length is", "min"},
	"string_lte":                {"is too long: the maximum length is", "max"},
	"pattern":                   {"does not match the pattern", "pattern"},
	"multiple_of":               {"is not a multiple of", "multiple"},
	"number_gte":                {"is less than", "min"},
	"number_gt":                 {"is not more than", "min"},
	"number_lte":                {"is more than", "max"},
	"number_lt":                 {"is not less than", "max"},
}

func (f failure) brokenLimit() string {
	limit, known := brokenLimits[f.Type()]
	predicate := limit.words
	if !known {
		predicate = "does not fit its schema"
	}
	if limit.detail != "" {
		predicate += " " + f.detail(limit.detail)
	}
	if f.value.Is(Object) || f.value.Is(Array) {
		return predicate
	}
	return "is " + f.value.Describe() + ", which " + predicate
}

// series joins words as in "a, b or c", and counts those past a readable number.
func series(words []string, conjunction string) string {
	const most = 12
	if len(words) > most {
		words = append(words[:most-1:most-1], fmt.Sprintf("%d others", len(words)-most+1))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}
