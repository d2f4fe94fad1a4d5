package check

import (
	"fmt"
	"reflect"
	"strings"
)

// longestName is longer than any path that a system allows. Many faults may quote the same name,
// so without a limit a small file could give a huge report.
const longestName = 4096

// Clip drops the middle of a name that is longer than any real path.
func Clip(name string) string {
	const kept = 200
	if len(name) <= longestName {
		return name
	}
	return strings.ToValidUTF8(fmt.Sprintf("%s…(%d bytes)…%s", name[:kept], len(name)-2*kept, name[len(name)-kept:]),
		"")
}

func clipAll(args []any) {
	for i, arg := range args {
		if value := reflect.ValueOf(arg); value.Kind() == reflect.String && value.Len() > longestName {
			args[i] = Clip(value.String())
		}
	}
}
