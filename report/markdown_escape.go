package report

import "strings"

// markdownEscapes covers inline markup, and also what GitHub makes of bare text:
// links, mentions and mathematics.
var markdownEscapes = strings.NewReplacer(
	"&", "&amp;", "<", "&lt;", ">", "&gt;",
	`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "~", `\~`, "|", `\|`, "$", `\$`, "#", `\#`,
	"](", `\]\(`, "[", `\[`, "]", `\]`, "://", `\://`, "www.", `www\.`,
	// GitHub looks for addresses after it has undone escapes, so an invisible word joiner is needed.
	"@", "@&#8288;",
)

// markdownText escapes text that does not start a line.
func markdownText(s string) string { return markdownEscapes.Replace(s) }

// markdownName sets a path or an id as code, where nothing in it could end the span
// or a table cell, or confuse a simple renderer.
func markdownName(s string) string {
	if s == "" || strings.ContainsAny(s, "`|<]") {
		return markdownText(s)
	}
	return "`" + s + "`"
}

func markdownLink(text, url string) string { return "[" + markdownText(text) + "](" + url + ")" }
