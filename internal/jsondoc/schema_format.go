package jsondoc

import (
	"net/mail"
	"strings"
	"sync"

	"github.com/xeipuuv/gojsonschema"

	"github.com/ocfl-lint/ocfl-lint/internal/grammar"
)

// ownFormat marks our checkers in gojsonschema's table, which is shared with
// whatever program imports us.
const ownFormat = "ocfl-lint:"

var formatsMu sync.Mutex

// formatChecker returns the name under which a format is checked as the standard asks.
func formatChecker(format string) (string, bool) {
	formatsMu.Lock()
	defer formatsMu.Unlock()
	if !gojsonschema.FormatCheckers.Has(format) {
		return "", false
	}
	checker := ownFormat + format
	if !gojsonschema.FormatCheckers.Has(checker) {
		gojsonschema.FormatCheckers.Add(checker, stringFormat(format))
	}
	return checker, true
}

// stringFormat corrects gojsonschema's own checkers. They refuse every number and a UUID
// in capitals, and take more for a time, a URI or an e-mail address than the RFCs do.
type stringFormat string

func (f stringFormat) IsFormat(value any) bool {
	text, isString := value.(string)
	switch {
	case !isString:
		return true
	case f == "date-time":
		_, valid := grammar.ParseTimestamp(text)
		return valid
	case f == "time":
		_, valid := grammar.ParseTimestamp("2000-01-01T" + text)
		return valid
	case f == "uri":
		return grammar.IsURI(text)
	case f == "email":
		address, err := mail.ParseAddress(text)
		return err == nil && address.Name == "" && !strings.ContainsAny(text, "<>")
	case f == "uuid":
		return gojsonschema.FormatCheckers.IsFormat(string(f), strings.ToLower(text))
	default:
		return gojsonschema.FormatCheckers.IsFormat(string(f), text)
	}
}

var formatExamples = map[string]string{
	"date":      "2030-10-01",
	"time":      "13:55:00Z",
	"date-time": "2030-10-01T13:55:00Z",
}
