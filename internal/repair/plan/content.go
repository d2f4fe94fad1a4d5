package plan

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
)

// listedFile is a path with the digest that a proven document gives it.
type listedFile struct {
	path      string
	algorithm digest.Algorithm
	// digest is in lower case.
	digest string
	// lister names the document, as in "the inventory". code is the code of a fault of the file.
	lister, code string
}

func (f listedFile) proof() string {
	return fmt.Sprintf("those bytes have the %s digest that %s gives this file, and %s matches its sidecar",
		f.algorithm, f.lister, f.lister)
}

// contentPlanner restores files that are listed with a digest.
type contentPlanner struct {
	*planner
	// hashed and inReplicas make sure that no file is read twice for the plan.
	hashed     map[hashKey]string
	inReplicas map[string]*source
	// earlierListers is rarely needed, and reads all inventories when it is first called.
	earlierListers func() map[manifestEntry]string
}

type hashKey struct {
	node      *ocfl.Node
	algorithm digest.Algorithm
}

func newContentPlanner(p *planner) *contentPlanner {
	return &contentPlanner{
		planner: p, hashed: map[hashKey]string{}, inReplicas: map[string]*source{},
		earlierListers: sync.OnceValue(p.readEarlierListers),
	}
}

// digestOf returns a file's digest in lower case, or "" if it cannot be read.
func (p *contentPlanner) digestOf(node *ocfl.Node, algorithm digest.Algorithm) string {
	if file := node.ContentFile; file != nil && file.Hashed && file.Sums().Algorithms().Has(algorithm) {
		return file.Sums().Hex(algorithm)
	}
	key := hashKey{node, algorithm}
	if _, done := p.hashed[key]; !done && node.IsFile() && !node.Unread {
		p.hashed[key] = hash(p.opener(node.Path), algorithm)
	}
	return p.hashed[key]
}

// isDamaged reports whether a listed file is known to be missing or altered.
func (p *contentPlanner) isDamaged(file listedFile) bool {
	switch node, hidden := p.Tree.Top.Find(file.path); {
	case node == nil:
		return !hidden
	case !node.IsFile():
		return node.IsDir()
	case p.NoFixity || node.Unread:
		return false
	case node.ContentFile != nil && node.ContentFile.Problem() != nil && node.ContentFile.Problem().Damage != nil:
		return true
	default:
		found := p.digestOf(node, file.algorithm)
		return found != "" && found != file.digest
	}
}

// restoreFiles repairs the files that are missing or altered. Strays are unlisted files that may be among them.
func (p *contentPlanner) restoreFiles(files []listedFile, strays []*ocfl.Node) {
	damaged := slices.DeleteFunc(slices.Clone(files), func(file listedFile) bool {
		return !p.isDamaged(file) || !p.wanted(file.code, file.path)
	})
	if len(damaged) == 0 {
		return
	}
	x := p.indexSources(files, damaged, strays)
	// A stray goes back to the path that it resembles, before a path with the same digest can take it.
	damaged = slices.DeleteFunc(damaged, func(file listedFile) bool {
		return p.isListedTwice(file, files) || p.renameBack(file, x.strayByName[cause.Fold(file.path)])
	})
	unused := maps.Clone(x.strays)
	for _, file := range damaged {
		candidates := unused[file.digest]
		for len(candidates) > 0 && (p.gone[candidates[0].Path] || IsJunk(candidates[0].Path)) {
			candidates = candidates[1:]
		}
		unused[file.digest] = candidates
		if len(candidates) == 0 || !p.renameBack(file, candidates[0]) {
			p.restoreFile(file, x)
		}
	}
}

// isListedTwice relies on files that are sorted by path, as those of an inventory are.
func (p *contentPlanner) isListedTwice(file listedFile, files []listedFile) bool {
	byPath := func(f listedFile, path string) int { return strings.Compare(f.path, path) }
	at, found := slices.BinarySearchFunc(files, file.path, byPath)
	if !found || at+1 == len(files) || files[at+1].path != file.path {
		return false
	}
	p.note(file.path, "%s lists it more than once", file.lister)
	return true
}

func (p *contentPlanner) renameBack(file listedFile, stray *ocfl.Node) bool {
	if stray == nil || p.gone[stray.Path] || p.digestOf(stray, file.algorithm) != file.digest {
		return false
	}
	if action, possible := p.actionAt(file.path); !possible || action != writer.Create {
		return false
	}
	from := p.source(stray.Path, file.algorithm, file.digest)
	p.add(Step{
		Step:    writer.Step{Action: writer.Rename, Path: file.path, From: stray.Path, Content: from.Content},
		Problem: "is missing", Remedy: "rename " + stray.Path + " back to it", Proof: file.proof(), Source: from.shown,
	})
	return true
}

func (p *contentPlanner) restoreFile(file listedFile, x *sourceIndex) {
	node, _ := p.Tree.Top.Find(file.path)
	if other := p.inventoryThatVerifies(node); other != "" {
		p.note(file.path, "it has the digest that %s gives it, so the inventories disagree", other)
		return
	}
	if _, possible := p.actionAt(file.path); !possible {
		return
	}
	if from := p.findSource(file, node, x); from != nil {
		p.put(file.path, *from, "has changed", file.proof())
	} else {
		p.note(file.path, "%s", p.noSource("no copy has a file with the right digest"))
	}
}

// noSource returns a note for the case that the replicas did not help, or that there are none.
func (p *planner) noSource(withReplicas string) string {
	if len(p.otherCopies()) == 0 {
		return "no intact copy was found here; name another copy of the store that has it with --replica"
	}
	return withReplicas
}

// inventoryThatVerifies returns the path of a sound inventory whose manifest the file meets, or "".
func (p *contentPlanner) inventoryThatVerifies(node *ocfl.Node) string {
	if node == nil || node.ContentFile == nil || p.Object == nil {
		return ""
	}
	for _, expected := range node.ContentFile.Expected() {
		if !expected.Fixity && node.ContentFile.Meets(&expected) {
			if lister := p.earlierListers()[manifestEntry{node.Path, ocfl.LowerDigest(expected.Value)}]; lister != "" {
				return lister
			}
		}
	}
	return ""
}

type manifestEntry struct{ path, digest string }

// readEarlierListers returns, for each entry of a sound inventory in a version directory, that inventory's path.
// The check does not keep this: it names only the first inventory with an entry, which may be a damaged one.
func (p *planner) readEarlierListers() map[manifestEntry]string {
	listers := map[manifestEntry]string{}
	for _, dir := range p.Object.Versions {
		if !dir.SidecarCheck.Matches() {
			continue
		}
		data, _ := p.read(dir.Inventory.Path, ocfl.MaxInventorySize) // if it is gone, the writer sees the change
		manifest := &parseInventory(&document{data: data}).Manifest
		for path := range manifest.Paths() {
			entry := manifestEntry{path.Text, ocfl.LowerDigest(manifest.DigestOf(path))}
			if listers[entry] == "" {
				listers[manifestEntry{strings.Clone(entry.path), strings.Clone(entry.digest)}] = dir.Inventory.Path
			}
		}
	}
	return listers
}
