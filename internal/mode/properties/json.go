package properties

import (
	"github.com/go-json-experiment/json/jsontext"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// appendJSON writes a value without white space. It keeps the order of keys and the spelling of numbers.
func appendJSON(out []byte, value *jsondoc.Value) []byte {
	switch value.Kind {
	case jsondoc.String:
		return appendString(out, value.Text)
	case jsondoc.Array:
		out = append(out, '[')
		for i, item := range value.Items {
			out = appendJSON(appendComma(out, i), item)
		}
		return append(out, ']')
	case jsondoc.Object:
		out = append(out, '{')
		for i, member := range value.Members {
			out = appendString(appendComma(out, i), member.Key)
			out = appendJSON(append(out, ':'), member.Value)
		}
		return append(out, '}')
	default:
		return append(out, value.Text...)
	}
}

func appendComma(out []byte, index int) []byte {
	if index == 0 {
		return out
	}
	return append(out, ',')
}

func appendString(out []byte, text string) []byte {
	out, _ = jsontext.AppendQuote(out, text) // the only error is invalid UTF-8, which it replaces
	return out
}
