package plan

import (
	"fmt"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// Subject is a directory that was just checked: an object, a storage root's own files, a directory of a root's
// hierarchy, or an extension directory by itself.
type Subject struct {
	Copy
	Tree *ocfl.Tree
	// Object or Root is set if the directory is one.
	Object     *ocfl.Object
	Root       *ocfl.Root
	Extensions []*ocfl.Extension
	Faults     []Fault

	// Replicas returns the same directory in the other copies of the store. It is called at most once.
	Replicas func() []Copy
	// Wants reports whether policy would show a fault with that code at a path.
	Wants func(code, path string) bool
	// Check returns the faults of an extension, which may have been edited in memory.
	Check func(*ocfl.Extension) []Fault
	// HighestSpec returns the latest version of OCFL that one of a root's objects has.
	HighestSpec func() ocfl.Spec

	// Named is true for an object that the user named with --id. It may get versions that only a replica has.
	Named bool
	// Edits allows the repairs that no digest proves.
	Edits bool
	// NoFixity takes each listed file that is there for sound.
	NoFixity bool
}

// Fault is what the planner needs to know of a fault.
type Fault struct {
	Code, Path string
	Error      bool
	// Hidden is true if policy hides the fault. Then it is not repaired.
	Hidden bool
}

// Plan is the repair of one directory.
type Plan struct {
	Steps []Step
	// Notes say by path why a fault is not repaired. The path "" stands for the whole directory.
	Notes map[string]string
}

// Step is a change, with its reasons in words.
type Step struct {
	writer.Step
	// Problem continues a sentence that starts with the path: "is missing".
	Problem string
	// Remedy says what is done: "copy it from …".
	Remedy string
	// Proof says why the result is right. It is empty if no digest proves that.
	Proof string
	// Source is the file that the bytes come from, as the user would type it.
	Source string
}

// planner holds the state of one call of Make.
type planner struct {
	Subject
	Plan
	faultsAt map[string][]Fault
	replicas []Copy
	// listed has the paths that a trusted inventory lists, and gone those that a step renames or removes.
	listed, gone map[string]bool
	// known has the directories, such as "v1", of which a trusted inventory lists all the content.
	known map[string]bool
}

// Make returns the plan for a directory. It has no steps if nothing can be repaired.
func Make(s Subject) Plan {
	p := &planner{
		Subject: s, Plan: Plan{Notes: map[string]string{}},
		faultsAt: map[string][]Fault{}, listed: map[string]bool{}, gone: map[string]bool{}, known: map[string]bool{},
	}
	for _, fault := range s.Faults {
		p.faultsAt[fault.Path] = append(p.faultsAt[fault.Path], fault)
	}
	switch {
	case s.Object != nil && s.Object.Draft == nil:
		p.object()
	case s.Root != nil:
		p.rootDeclaration()
		fallthrough
	default:
		p.extensions()
	}
	p.cleanUp()
	return p.Plan
}

// Worthwhile reports whether a directory may need a plan. It reads nothing.
func (s *Subject) Worthwhile() bool {
	// W002 is a stray directory in a version, and W010 a version without its inventory.
	repairable := func(f Fault) bool { return !f.Hidden && (f.Error || f.Code == "W002" || f.Code == "W010") }
	return s.Named || slices.ContainsFunc(s.Faults, repairable) ||
		slices.ContainsFunc(s.Tree.Top.Children(), func(n ocfl.Node) bool { return isLeftover(&n) || isJunkDir(&n) })
}

func (p *planner) otherCopies() []Copy {
	if p.Replicas != nil {
		p.replicas, p.Replicas = p.Replicas(), nil
	}
	return p.replicas
}

func (p *planner) add(steps ...Step) {
	p.Steps = append(p.Steps, steps...)
	for _, step := range steps {
		switch step.Action {
		case writer.Rename:
			p.gone[step.From] = true
		case writer.Remove, writer.RemoveDir:
			p.gone[step.Path] = true
		default:
		}
	}
}

func (p *planner) note(path, format string, args ...any) {
	if p.Notes[path] == "" {
		p.Notes[path] = fmt.Sprintf(format, args...)
	}
}

// reported reports whether the user is shown a fault at a path.
func (p *planner) reported(path string) bool {
	return slices.ContainsFunc(p.faultsAt[path], func(f Fault) bool { return !f.Hidden })
}

// wanted reports whether policy lets damage at some paths be repaired. The check may have reported that damage
// elsewhere, as it does for a lost directory. Then policy is asked about the code that is usual for it.
func (p *planner) wanted(code string, paths ...string) bool {
	hasFault := func(path string) bool { return len(p.faultsAt[path]) > 0 }
	return slices.ContainsFunc(paths, p.reported) || !slices.ContainsFunc(paths, hasFault) && p.Wants(code, paths[0])
}

// wantsCode reports whether policy lets a fault with exactly this code be repaired.
func (p *planner) wantsCode(code, path string) bool {
	hidden := func(f Fault) bool { return f.Code == code && f.Hidden }
	return p.Wants(code, path) && !slices.ContainsFunc(p.faultsAt[path], hidden)
}

// actionAt says whether a new file at a path is created or replaces one. It returns false, with a note, if
// something else is there or in the way.
func (p *planner) actionAt(path string) (writer.Action, bool) {
	node, hidden := p.Tree.Top.Find(path)
	for _, above := range slash.Ancestors(path)[1:] {
		if parent, _ := p.Tree.Top.Find(above); parent.IsFile() {
			p.note(path, "the file %s is where its directory belongs: move that file away first", above)
			return 0, false
		}
	}
	switch {
	case hidden || node.IsSpecial():
		p.note(path, "a link or an unreadable directory is in the way")
	case node == nil:
		return writer.Create, true
	case node.IsDir():
		p.note(path, "a directory is in its place: move that directory away first")
	case node.Unread:
		p.note(path, "it cannot be read, so it cannot be saved in the backup: move it away first")
	default:
		return writer.Replace, true
	}
	return 0, false
}

// put adds a step that gives a path new bytes. The problem is that of a file that is there.
func (p *planner) put(path string, from source, problem, proof string) bool {
	action, possible := p.actionAt(path)
	if !possible {
		return false
	}
	if action == writer.Create {
		problem = "is missing"
	}
	p.add(Step{
		Step:    writer.Step{Action: action, Path: path, Content: from.Content},
		Problem: problem, Remedy: from.remedy, Proof: proof, Source: from.shown,
	})
	return true
}
