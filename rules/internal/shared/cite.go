package shared

import "github.com/ocfl-lint/ocfl-lint/rules"

// OwnRule cites a rule that no specification has, by the page of our manual that describes it.
func OwnRule(topic, page string) rules.Citation {
	return rules.Citation{Text: "ocfl-lint manual, " + topic, URL: "https://github.com/ocfl-lint/ocfl-lint/blob/main/docs/" + page}
}
