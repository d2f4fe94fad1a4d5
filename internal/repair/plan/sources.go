package plan

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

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
		for _, expected := range node.ContentFile.Expected() {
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
