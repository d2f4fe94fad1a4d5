package plan

import (
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
)

// declaration is the file that a directory should have, and how that is known.
type declaration struct {
	// value is the text after "0=".
	value string
	// code is that of a missing declaration.
	code         string
	proof, shown string
}

func (p *objectPlanner) objectDeclaration() {
	spec := p.trusted.TypeSpec()
	if spec == "" {
		return
	}
	var outdated []ocfl.Declaration
	present := slices.DeleteFunc(slices.Clone(p.Object.Declarations), func(d ocfl.Declaration) bool {
		if p.growing && d.Spec != "" && d.Spec < spec && d.IsFile() && d.Read {
			outdated = append(outdated, d)
			return true
		}
		return false
	})
	p.declare(present, declaration{
		value: ocfl.ObjectDeclarationPrefix + string(spec), code: "E003", shown: p.trusted.shown,
		proof: "the inventory's type is that of OCFL " + string(spec) + ", and the inventory matches its sidecar",
	})
	for _, old := range outdated {
		p.add(Step{
			Step:    writer.Step{Action: writer.Remove, Path: old.Path},
			Problem: "declares an earlier OCFL than the restored versions", Remedy: moveToBackup,
			Proof: "the restored inventory's type is that of OCFL " + string(spec),
		})
	}
}

// rootDeclaration goes by the declaration's own name. If it is lost, a replica or the objects must tell the version.
func (p *planner) rootDeclaration() {
	want := declaration{code: "E069", proof: "a declaration repeats its own name"}
	spec := p.Root.Declared()
	if spec == "" {
		if spec, want.proof, want.shown = p.lostRootSpec(); spec == "" {
			p.note("0="+ocfl.RootDeclarationPrefix+string(p.Root.Spec),
				"neither the objects nor a replica show which version of OCFL the root follows")
			return
		}
	}
	want.value = ocfl.RootDeclarationPrefix + string(spec)
	p.declare(p.Root.Declarations, want)
}

func (p *planner) lostRootSpec() (spec ocfl.Spec, proof, shown string) {
	highest := p.HighestSpec()
	if highest == "" {
		return "", "", "" // it may be a mount point with nothing mounted
	}
	for _, replica := range p.otherCopies() {
		for _, spec := range ocfl.Specs {
			name := "0=" + ocfl.RootDeclarationPrefix + string(spec)
			if text, _ := replica.read(name, largestSidecar); spec >= highest && string(text) == name[2:]+"\n" {
				proof = "a replica declares OCFL " + string(spec) + ", and no object here is later"
				return spec, proof, replica.Show(name)
			}
		}
	}
	if highest != ocfl.Latest {
		return "", "", ""
	}
	return highest, "an object in the root follows OCFL " + string(highest) + ", and a root cannot be earlier", ""
}

// declare writes a declaration, or renames it back. It leaves one that names another version, since that may be right.
func (p *planner) declare(present []ocfl.Declaration, want declaration) {
	name, text := "0="+want.value, want.value+"\n"
	from := inMemory([]byte(text), want.shown, "write it with the one line "+want.value)
	if at := slices.IndexFunc(present, func(d ocfl.Declaration) bool { return d.Path == name }); at >= 0 {
		if found := present[at]; found.Read && string(found.Text) != text && p.reported(name) {
			p.put(name, from, "has the wrong content", want.proof)
		}
		return
	}
	if _, possible := p.actionAt(name); !possible || !p.wanted(want.code, name) {
		return
	}
	for _, other := range present {
		if found, _ := p.read(other.Path, largestSidecar); string(found) == text {
			p.add(Step{
				Step:    writer.Step{Action: writer.Rename, Path: name, From: other.Path, Content: from.Content},
				Problem: "is missing", Remedy: "rename " + other.Path + " back to it", Proof: want.proof,
				Source: p.Show(other.Path),
			})
			return
		}
	}
	namesVersion := func(d ocfl.Declaration) bool { return strings.HasPrefix(d.Path, "0=ocfl") }
	if at := slices.IndexFunc(present, namesVersion); at >= 0 {
		p.note(name, "%s declares another version of OCFL", present[at].Path)
		return
	}
	p.put(name, from, "", want.proof)
}
