package plan

import (
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// extensions repairs the extension files that have a sidecar, and the files that those list.
func (p *planner) extensions() {
	for _, e := range p.Extensions {
		if e.Misplaced {
			continue
		}
		if p.Edits && e.Name == dans.PropertyRegistry {
			p.editPropertyRegistry(e)
		}
		if e.Index.Path != "" {
			p.fileWithSidecar(e)
		}
		if e.SidecarCheck.Matches() {
			p.extensionContent(e)
		}
	}
}

// pairsInReplicas reads a pair in each replica, when that is first needed.
func (p *planner) pairsInReplicas(file string, limit int64) func() []*pair {
	return sync.OnceValue(func() (pairs []*pair) {
		for _, replica := range p.otherCopies() {
			pairs = append(pairs, replica.readPair(file, limit))
		}
		return pairs
	})
}

func (p *planner) fileWithSidecar(e *ocfl.Extension) {
	editable := e.Name == dans.VersionProperties || e.Name == dans.PackagingFormatRegistry
	var otherNames []string
	if path.Base(e.Index.Path) == dans.HyphenatedPropertiesFile {
		otherNames = []string{dans.VersionPropertiesFile}
	}
	here := p.readPair(e.Index.Path, ocfl.MaxDocumentSize, otherNames...)
	if here.unread || e.Index.Node != nil && e.Index.Node.Unread || !slices.ContainsFunc(here.paths(), p.reported) {
		return
	}
	others := p.pairsInReplicas(here.path, ocfl.MaxDocumentSize)
	want := here.proven()
	// With --edits, a file that differs from its sidecar was just edited. A replica must not undo that work.
	if want == nil && p.Edits && editable && here.file != nil && p.editFileWithSidecar(e, here, here.file) {
		return
	}
	if want == nil {
		want = here.provenWith(others())
	}
	switch {
	case want == nil && editable && !p.Edits && here.file != nil:
		for _, at := range here.paths() {
			p.note(at, "no digest proves this file; if a person edited it, use --edits")
		}
	case want == nil:
		for _, at := range here.paths() {
			p.note(at, "%s", p.noSource("no replica has a file that matches the sidecar here, or the reverse"))
		}
	case p.Edits && editable && p.editFileWithSidecar(e, here, want.document):
	case otherNames == nil:
		p.restorePair(here, want, e.SidecarCheck.Wanted, others)
	}
}

// extensionContent repairs the files that an extension's index lists, such as the schemas of a schema registry.
func (p *planner) extensionContent(e *ocfl.Extension) {
	var files []listedFile
	for _, file := range e.Content.Files {
		expected := &file.Expected()[0]
		// The files belong in a subdirectory, so the index cannot steer a write to itself or to the config.
		inSubdirectory := slash.Within(e.Dir.Path, file.Path()) &&
			strings.Contains(slash.Rel(e.Dir.Path, file.Path()), "/")
		if inSubdirectory && expected.Checkable() && expected.Algorithm.IsHash() {
			files = append(files, listedFile{
				path: file.Path(), algorithm: expected.Algorithm, digest: ocfl.LowerDigest(expected.Value),
				lister: path.Base(e.Index.Path), code: "SCH004",
			})
		}
	}
	var strays []*ocfl.Node
	for node := range e.ContentDir.Descendants() {
		if node.IsFile() && node.ContentFile == nil {
			strays = append(strays, node)
		}
	}
	newContentPlanner(p).restoreFiles(files, strays)
}
