package shared

import (
	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// Suggest adds the nearest of the candidates as a hint, if one is near.
func Suggest(fault *check.Fault, word string, candidates []string) *check.Fault {
	if nearest, found := suggest.Nearest(word, candidates); found && nearest != word {
		fault.Hint("did you mean %q?", nearest)
	}
	return fault
}

// Lookalike adds a hint if a directory that lacks a name has a similar one.
func Lookalike(fault *check.Fault, dir *ocfl.Node, name string) *check.Fault {
	var names []string
	for node := range dir.Entries() {
		names = append(names, node.Name())
	}
	nearest, found := suggest.Nearest(name, names)
	if found && nearest != name && len(nearest) < len(name)+len(".md5") {
		fault.Hint("there is %q, but the name must be %q", nearest, name)
	}
	return fault
}

// LookalikeKey adds a hint if a JSON object that lacks a key has a similar one.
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

// Stray adds a hint about which program left an unexpected file, if its name shows that.
func Stray(fault *check.Fault, node *ocfl.Node) *check.Fault {
	return fault.Hint("%s", cause.OfStray(node.Path))
}

// Guesser finds the names that were probably meant. It stops after a fixed number of comparisons, so that a check
// does not take quadratic time. The zero value is ready to use.
type Guesser struct{ comparisons int }

// Nearest is suggest.Nearest, until the limit is reached.
func (g *Guesser) Nearest(word string, candidates []string) (string, bool) {
	if !g.afford(len(candidates) * costOf(word)) {
		return "", false
	}
	return suggest.Nearest(word, candidates)
}

func (g *Guesser) afford(comparisons int) bool {
	const most = 100_000
	g.comparisons += comparisons
	return g.comparisons <= most
}

// costOf weighs one comparison, whose work grows with the square of a name's length.
func costOf(name string) int {
	const ordinary = 32
	units := 1 + min(len(name), 8*ordinary)/ordinary
	return units * units
}
