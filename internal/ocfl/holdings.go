package ocfl

import (
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

// Holdings are the files that inventories or a registry list, with all that is
// claimed of each, and what reading it showed.
type Holdings struct {
	// Files are in the order in which they were first listed.
	Files []*Listed
	// FilesRead and BytesRead count the files that were hashed to their end.
	FilesRead, BytesRead int64

	absent map[string]*Listed
	spare  []Listed
}

// claim records a claim on the file at a path under top, unless the path is not
// safe to follow. A passing claim comes from a document that will not stay in memory.
func (h *Holdings) claim(top *Node, path string, claim Claim, passing bool) *Listed {
	return h.at(top, path).claim(claim, passing)
}

// present returns nil if nothing is at the path.
func (h *Holdings) present(top *Node, path string) *Listed {
	node, _ := top.Find(path)
	if node == nil {
		return nil
	}
	if node.Listed == nil {
		node.Listed = h.add(Listed{Path: node.Path, Node: node})
	}
	return node.Listed
}

func (h *Holdings) at(top *Node, path string) *Listed {
	if listed := h.present(top, path); listed != nil {
		return listed
	}
	if FaultOf(path) != (PathFault{}) {
		return nil
	}
	if h.absent[path] == nil {
		if h.absent == nil {
			h.absent = map[string]*Listed{}
		}
		_, hidden := top.Find(path)
		path = strings.Clone(path)
		h.absent[path] = h.add(Listed{Path: path, Hidden: hidden})
	}
	return h.absent[path]
}

// reserve makes room for n files in two allocations.
func (h *Holdings) reserve(n int) {
	h.spare, h.Files = make([]Listed, n), make([]*Listed, 0, n)
}

func (h *Holdings) add(file Listed) *Listed {
	if len(h.spare) == 0 {
		h.spare = make([]Listed, 1)
	}
	listed := &h.spare[0]
	h.spare = h.spare[1:]
	*listed = file
	listed.index, listed.Claims = len(h.Files), listed.firstClaim[:0]
	h.Files = append(h.Files, listed)
	return listed
}

// claimAll records what an inventory's manifest and fixity blocks say.
func (h *Holdings) claimAll(top *Node, inv *Inventory, passing bool) {
	if h.Files == nil {
		h.reserve(len(inv.Manifest.Paths))
	}
	claim := func(m *PathMap, path Path, algorithm digest.Algorithm, fixity bool) *Listed {
		listed := h.present(top, path.Text)
		if listed == nil {
			listed = h.at(top, inv.meant(path.Text))
		}
		return listed.claim(Claim{
			Value: m.DigestOf(path), Algorithm: algorithm, Fixity: fixity, from: &inv.Document, offset: path.Offset,
		}, passing)
	}
	inv.lists = make([]bool, len(h.Files)+len(inv.Manifest.Paths))
	for _, path := range inv.Manifest.Paths {
		if listed := claim(&inv.Manifest, path, inv.Algorithm, false); listed != nil {
			inv.lists[listed.index] = true
		}
	}
	for _, fixity := range inv.Fixity {
		for _, path := range fixity.Paths {
			claim(&fixity.PathMap, path, fixity.Algorithm, true)
		}
	}
}
