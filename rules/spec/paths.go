package spec

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// pathRules lets logical and content paths share one check under their own codes.
type pathRules struct {
	kind                             string
	badElement, outerSlash, conflict *rules.Rule
	// blocked has the codes that cannot be checked for a path that is not safe to follow.
	blocked  []string
	reported reportedFaults
}

// check checks the paths of one block. Where is the block's name in messages.
func (p *pathRules) check(inv *ocfl.Inventory, block *ocfl.PathMap, where string, r *check.Reporter) {
	for path := range block.Paths() {
		fault := ocfl.PathFaultOf(path.Text)
		if fault.OuterSlash && p.reported.isNew(p.outerSlash, path.Text) {
			r.Report(p.outerSlash, inv.At(path.Offset), check.Key{p.kind, path.Text, where},
				"the %s path %q in %s begins or ends with a slash", p.kind, path.Text, where).Blocks(p.blocked...)
		}
		if fault.BadElement && p.reported.isNew(p.badElement, path.Text) {
			r.Report(p.badElement, inv.At(path.Offset), check.Key{p.kind, path.Text, where},
				`the %s path %q in %s has an element that is empty, "." or ".."`, p.kind, path.Text, where).
				Blocks(p.blocked...)
		}
	}
	p.checkConflicts(inv, block, where, r)
}

func (p *pathRules) checkConflicts(inv *ocfl.Inventory, block *ocfl.PathMap, where string, r *check.Reporter) {
	// In sorted order, the paths that start with a given one follow it directly.
	prefixes := make([]string, 0, 8)
	for path := range block.ExactPaths(inv.Doc).Sorted() {
		for len(prefixes) > 0 && !strings.HasPrefix(path.Text, prefixes[len(prefixes)-1]) {
			prefixes = prefixes[:len(prefixes)-1]
		}
		if len(prefixes) > 0 && prefixes[len(prefixes)-1] == path.Text {
			if p.reported.isNew(p.conflict, path.Text) {
				r.Report(p.conflict, inv.At(path.Offset), check.Key{p.kind, path.Text, where},
					"the %s path %q occurs more than once in %s", p.kind, path.Text, where)
			}
			continue
		}
		for _, file := range prefixes {
			if file != "" && path.Text[len(file)] == '/' {
				if p.reported.isNew(p.conflict, path.Text+"\x00beneath a file") {
					r.Report(p.conflict, inv.At(path.Offset), check.Key{p.kind, path.Text, where, file},
						"the %s path %q in %s needs a directory %q, which is also a file there", p.kind, path.Text,
						where, file)
				}
				break
			}
		}
		prefixes = append(prefixes, path.Text)
	}
}

// reportWrongTypes reports what is not an array of one or more strings in a block. Messages call the block kind + name.
func reportWrongTypes(inv *ocfl.Inventory, block *ocfl.PathMap, rule *rules.Rule, kind, name string, r *check.Reporter,
	blocked ...string) {
	var hasWrongType map[int32]bool
	for _, wrong := range block.WrongTypes {
		if hasWrongType == nil {
			hasWrongType = map[int32]bool{}
		}
		hasWrongType[wrong.Entry] = true
		expected := "an array of paths"
		if wrong.Item {
			expected = "a path"
		}
		r.Report(rule, inv.At(wrong.Offset), check.ListKey(name, block.Entry(wrong.Entry).Digest),
			"%s%s has %s under %s, not %s", kind, name, wrong.Describe(), block.Entry(wrong.Entry).Digest, expected).
			Blocks(blocked...)
	}
	for _, entry := range block.EmptyEntries() {
		if !hasWrongType[entry.Index] {
			r.Report(rule, inv.At(entry.Offset), check.ListKey(name, entry.Digest),
				"%s%s has no path under %s", kind, name, entry.Digest)
		}
	}
}
