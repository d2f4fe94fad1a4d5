package shared

import (
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// CommunityExtensions cites a page of the OCFL community extensions.
func CommunityExtensions(text, page string) rules.Citation {
	return rules.Citation{Text: text, URL: "https://ocfl.github.io/extensions/" + page}
}

// LookalikeKey adds a hint if a JSON object that lacks a key has one much like it.
func LookalikeKey(fault *check.Fault, object *jsondoc.Value, key string) *check.Fault {
	keys := make([]string, len(object.Members))
	for i, member := range object.Members {
		keys[i] = member.Key
	}
	if nearest, found := suggest.Nearest(key, keys); found {
		fault.Hint("there is a key %q, but it must be %q", nearest, key)
	}
	return fault
}
