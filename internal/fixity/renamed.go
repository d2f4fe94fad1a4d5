package fixity

import (
	"iter"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
)

// filesInVersions yields all that is in the version directories, except inventories and their sidecars.
func filesInVersions(o *ocfl.Object) iter.Seq[*ocfl.Node] {
	return func(yield func(*ocfl.Node) bool) {
		for dir := range o.AllVersionDirs() {
			for node := range dir.Descendants() {
				if node != dir.Inventory.Node && node != dir.SidecarCheck.Sidecar.Node && !yield(node) {
					return
				}
			}
		}
	}
}

// findRenamed pairs missing files with unlisted candidates, in time that is linear in both.
func (v *Verifier) findRenamed(r *load.Reader, index *ocfl.ContentIndex, candidates iter.Seq[*ocfl.Node]) {
	var wanted digest.Set
	for _, file := range index.Absent {
		if algorithm := file.Expected()[0].Algorithm; algorithm.IsHash() {
			wanted = wanted.With(algorithm)
		}
	}
	var unlisted []*ocfl.ContentFile
	byName := map[string]*ocfl.ContentFile{}
	for node := range candidates {
		if node.IsFile() && node.ContentFile == nil {
			file := ocfl.UnlistedFile(node)
			for algorithm := range wanted.All() {
				file.Request(algorithm)
			}
			unlisted, byName[cause.Fold(node.Path)] = append(unlisted, file), file
		}
	}
	if !v.NoFixity && wanted != 0 {
		debuglog.From(r.Context()).Debug("hashing unlisted files, to see whether a missing file was renamed",
			"missing", len(index.Absent), "unlisted", len(unlisted))
		// An unlisted file is a fault in any case. If it is unreadable, only a hint is lost.
		v.Pool.Hash(&batch{reader: r, files: unlisted, ignoreErrors: true})
	}
	byDigest := map[string]*ocfl.ContentFile{}
	for _, file := range unlisted {
		for algorithm := range file.Sums().Algorithms().All() {
			if file.Size() > 0 { // all empty files are alike
				byDigest[file.Sums().Hex(algorithm)] = file
			}
		}
	}
	for _, file := range index.Absent {
		renamed := byName[cause.Fold(file.Path())]
		if renamed == nil {
			renamed = byDigest[strings.ToLower(file.Expected()[0].Value)]
		}
		if renamed != nil && !file.Hidden() {
			file.SetProblem(ocfl.Problem{RenamedTo: renamed.Node, SameDigest: renamed.Meets(&file.Expected()[0])})
		}
	}
}
