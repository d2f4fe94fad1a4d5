package plan

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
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
}

type hashKey struct {
	node      *ocfl.Node
	algorithm digest.Algorithm
}

func newContentPlanner(p *planner) *contentPlanner {
	return &contentPlanner{planner: p, hashed: map[hashKey]string{}, inReplicas: map[string]*source{}}
}

// digestOf returns a file's digest in lower case, or "" if it cannot be read.
func (p *contentPlanner) digestOf(node *ocfl.Node, algorithm digest.Algorithm) string {
	if file := node.ContentFile; file != nil && file.Hashed && file.Sums.Algorithms().Has(algorithm) {
		return file.Sums.Hex(algorithm)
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
	case node.ContentFile != nil && node.ContentFile.Problem != nil && node.ContentFile.Problem.Damage != nil:
		return true
	default:
		found := p.digestOf(node, file.algorithm)
		return found != "" && found != file.digest
	}
}

// sourceIndex has the files of a directory from which others may be restored.
type sourceIndex struct {
	// paths has, by digest, the listed paths that should have it.
	paths map[string][]string
	// intact has one of those paths that does have it, or "", for each digest that was searched for.
	intact map[string]string
	// damaged and strays have, by their actual digests, the altered files and the unlisted ones.
	damaged, strays map[string][]*ocfl.Node
	// strayByName has the unlisted files by their paths, without regard to letter case or Unicode form.
	strayByName map[string]*ocfl.Node
}

func (p *contentPlanner) indexSources(files, damaged []listedFile, strays []*ocfl.Node) *sourceIndex {
	x := &sourceIndex{
		paths: map[string][]string{}, damaged: map[string][]*ocfl.Node{}, strays: map[string][]*ocfl.Node{},
		strayByName: map[string]*ocfl.Node{}, intact: map[string]string{},
	}
	var algorithms digest.Set
	for _, file := range files {
		x.paths[file.digest] = append(x.paths[file.digest], file.path)
	}
	for _, file := range damaged {
		algorithms = algorithms.With(file.algorithm)
		if node, _ := p.Tree.Top.Find(file.path); node.IsFile() {
			found := p.digestOf(node, file.algorithm)
			x.damaged[found] = append(x.damaged[found], node)
		}
	}
	for _, node := range strays {
		x.strayByName[cause.Fold(node.Path)] = node
		for algorithm := range algorithms.All() {
			found := p.digestOf(node, algorithm)
			x.strays[found] = append(x.strays[found], node)
		}
	}
	return x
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
		for len(candidates) > 0 && (p.gone[candidates[0].Path] || IsLitter(candidates[0].Path)) {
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
	for _, expected := range node.ContentFile.Expected {
		if expected.Fixity || !node.ContentFile.Meets(&expected) {
			continue
		}
		path := expected.Place().Path
		if dir := p.Object.VersionDir(ocfl.VersionName(slash.Parent(path))); dir != nil && dir.SidecarCheck.Matches() {
			return path
		}
	}
	return ""
}

// findSource prefers what is in the directory itself to a replica, which may be slow or costly to read.
func (p *contentPlanner) findSource(file listedFile, node *ocfl.Node, x *sourceIndex) *source {
	if file.digest == file.algorithm.Hex(nil) {
		return new(inMemory(nil, "", "write it as an empty file"))
	}
	if path := p.intactPath(file, x); path != "" {
		return new(p.source(path, file.algorithm, file.digest))
	}
	if strays := x.strays[file.digest]; len(strays) > 0 {
		return new(p.source(strays[0].Path, file.algorithm, file.digest))
	}
	if undone := p.undo(file, node); undone != nil {
		return undone
	}
	if swapped := x.damaged[file.digest]; len(swapped) > 0 {
		from := p.source(swapped[0].Path, file.algorithm, file.digest)
		from.Displaced = true
		return &from
	}
	return p.findInReplicas(file, x.paths[file.digest])
}

// intactPath returns a listed path that has the file's digest, or "".
func (p *contentPlanner) intactPath(file listedFile, x *sourceIndex) string {
	if _, searched := x.intact[file.digest]; !searched {
		x.intact[file.digest] = ""
		for _, path := range x.paths[file.digest] {
			if other, _ := p.Tree.Top.Find(path); other.IsFile() && p.digestOf(other, file.algorithm) == file.digest {
				x.intact[file.digest] = path
				break
			}
		}
	}
	return x.intact[file.digest]
}

func (p *contentPlanner) undo(file listedFile, node *ocfl.Node) *source {
	if !node.IsFile() {
		return nil
	}
	found, known := causeOf(node, file)
	for _, undo := range undoings {
		if known && undo.cause != found {
			continue
		}
		from := p.source(file.path, file.algorithm, file.digest)
		from.Open, from.remedy = undo.of(from.Open, node.Size()), undo.remedy
		if hash(from.Open, file.algorithm) == file.digest {
			return &from
		}
	}
	return nil
}

// causeOf returns what the check found, if it compared the file with this digest.
func causeOf(node *ocfl.Node, file listedFile) (found cause.Cause, known bool) {
	if node.ContentFile != nil {
		for _, expected := range node.ContentFile.Expected {
			if strings.EqualFold(expected.Value, file.digest) {
				return expected.Cause, true
			}
		}
	}
	return cause.None, false
}

// findInReplicas tries the file's own path in each replica, and then the other paths with the same digest.
func (p *contentPlanner) findInReplicas(file listedFile, samePaths []string) *source {
	found, searched := p.inReplicas[file.digest]
	if searched {
		return found
	}
	p.inReplicas[file.digest] = nil
	for i, path := range append([]string{file.path}, samePaths...) {
		for _, replica := range p.otherCopies() {
			if (i == 0 || path != file.path) && hash(replica.opener(path), file.algorithm) == file.digest {
				p.inReplicas[file.digest] = new(replica.source(path, file.algorithm, file.digest))
				return p.inReplicas[file.digest]
			}
		}
	}
	return nil
}
