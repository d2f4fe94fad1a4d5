package jsondoc

import (
	"strings"
	"sync"
	"time"

	"github.com/xeipuuv/gojsonschema"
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

// stringFormat mends two faults of gojsonschema's own checkers: they refuse
// every number, and take a bare date or a bare time for a date-time.
type stringFormat string

func (f stringFormat) IsFormat(value any) bool {
	text, isString := value.(string)
	switch {
	case !isString:
		return true
	case f == "date-time":
		_, err := time.Parse(time.RFC3339, strings.ToUpper(text))
		return err == nil
	default:
		return gojsonschema.FormatCheckers.IsFormat(string(f), text)
	}
}

var formatExamples = map[string]string{
	"date":      "2030-10-01",
	"time":      "13:55:00Z",
	"date-time": "2030-10-01T13:55:00Z",
}
