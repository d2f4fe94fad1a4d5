package escape

import "strings"

// Cell keeps a spreadsheet from running a CSV cell as a formula, by an apostrophe before it.
func Cell(text string) string {
	if start := strings.TrimLeft(text, " \t\r\n"); start != "" && strings.ContainsAny(start[:1], "=+-@") {
		return "'" + text
	}
	return text
}
