package check

import (
	"fmt"
	"reflect"
	"strings"
)

// longestName is more than any path that a system takes. Many faults may quote one
// name, so a longer one would make a small file cost the square of its size.
const longestName = 4096

// Clip drops the middle of a name that is absurdly long.
func Clip(name string) string {
	const kept = 200
	if len(name) <= longestName {
		return name
	}
	return strings.ToValidUTF8(fmt.Sprintf("%s…(%d bytes)…%s", name[:kept], len(name)-2*kept, name[len(name)-kept:]), "")
}

func clipAll(args []any) {
	for i, arg := range args {
		if value := reflect.ValueOf(arg); value.Kind() == reflect.String && value.Len() > longestName {
			args[i] = Clip(value.String())
		}
	}
}
