package plan

import (
	"path"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/repair/writer"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Junk is what a desktop or a file server writes by itself. The lists are shorter than those of package cause:
// an editor's backup, a trash folder or lost+found may hold the only copy of something. They are in lower case.
var (
	junkFiles = []string{
		".ds_store", "._*", "thumbs.db", "ehthumbs.db", "desktop.ini", "*:zone.identifier", "~$*", ".~lock.*#",
	}
	junkDirs = []string{"__macosx", ".appledouble", "@eadir"}
)

const moveToBackup = "move it to the backup"

// IsJunk reports whether a file or directory has a name that fix takes away where it is a fault.
func IsJunk(file string) bool {
	names := strings.Split(strings.ToLower(file), "/")
	isOwnName := func(pattern string) bool {
		matches, _ := path.Match(pattern, names[len(names)-1])
		return matches
	}
	isDir := func(name string) bool { return slices.Contains(junkDirs, name) }
	return slices.ContainsFunc(junkFiles, isOwnName) || slices.ContainsFunc(names, isDir)
}

func isJunkDir(n *ocfl.Node) bool {
	return n.IsDir() && slices.Contains(junkDirs, strings.ToLower(n.Name()))
}

// isLeftover reports whether a file was left by a run of fix that was cut off.
func isLeftover(n *ocfl.Node) bool { return n.IsFile() && writer.IsTemporary(n.Path) }

// cleanUp removes junk, the directories that the plan leaves empty, and last the files of an earlier run.
// Those are last because they tell the next run to look for empty directories.
func (p *planner) cleanUp() {
	for node := range p.Tree.Top.Descendants() {
		switch {
		case p.gone[node.Path] || !IsJunk(node.Path) || !p.isKnownStray(node):
		case isJunkDir(node):
			p.removeJunkDir(node)
		case node.IsFile() && !node.Unread && p.isFault(node.Path):
			p.removeJunk(store.Entry{Name: node.Path})
		}
	}
	cutOff := slices.ContainsFunc(p.Tree.Top.Children(), func(n ocfl.Node) bool { return isLeftover(&n) })
	p.removeEmptiedDirs(cutOff)
	for node := range p.Tree.Top.Entries() {
		if isLeftover(node) && !p.gone[node.Path] {
			p.add(Step{
				Step:    writer.Step{Action: writer.Remove, Path: node.Path},
				Problem: "was left by a run of fix that was cut off", Remedy: moveToBackup,
				Proof: "only fix gives a file such a name",
			})
		}
	}
}

// isFault reports whether a stray is a fault that the user wants to see. In a version it always is one, but the check
// could not know that if the inventory was damaged.
func (p *planner) isFault(stray string) bool {
	return p.reported(stray) ||
		p.known[versionDirOf(stray)] && !p.Object.SidecarCheck.Matches() && p.wanted("E023", stray)
}

// isKnownStray reports whether it is certain that no inventory lists the node or anything beneath it.
func (p *planner) isKnownStray(node *ocfl.Node) bool {
	if node.HasContentFile() || p.listed[node.Path] {
		return false
	}
	if p.Object != nil && p.Object.Draft != nil { // all beneath its version folders may be content
		return slash.Parent(node.Path) == "" || p.reported(node.Path)
	}
	version := versionDirOf(node.Path)
	if version != "" && !p.known[version] && slash.Parent(node.Path) != version {
		p.note(node.Path, "no inventory that matches its sidecar shows that this is not content")
		return false
	}
	return true
}

func (p *planner) removeJunkDir(dir *ocfl.Node) {
	entries, err := p.walk(dir.Path)
	entries = append(entries, store.Entry{Name: dir.Path, Kind: store.Directory})
	mustStay := func(e store.Entry) bool {
		name := path.Base(e.Name)
		isOCFL := e.Kind == store.Regular && (name == ocfl.InventoryName || strings.HasPrefix(name, "0=ocfl"))
		return isOCFL || p.listed[e.Name] || e.Kind != store.Regular && e.Kind != store.Directory
	}
	// In a root's hierarchy, the walk has not yet reached the directory and its faults.
	isFault := slices.ContainsFunc(entries, func(e store.Entry) bool { return p.isFault(e.Name) }) ||
		!dir.HasListing() && p.Wants("E085", dir.Path)
	if err != nil || !isFault || slices.ContainsFunc(entries, mustStay) {
		return
	}
	for _, entry := range entries {
		if !p.gone[entry.Name] {
			p.removeJunk(entry)
		}
	}
}

func (p *planner) removeJunk(entry store.Entry) {
	step := Step{
		Step:    writer.Step{Action: writer.Remove, Path: entry.Name},
		Problem: "was left by a desktop or a file server", Remedy: moveToBackup, Proof: "no inventory lists it",
	}
	if entry.Kind == store.Directory {
		step.Action, step.Remedy = writer.RemoveDir, "remove the empty directory"
	}
	p.add(step)
}

// removeEmptiedDirs removes the directories that would be empty after the plan. One that is empty already is
// removed only if an earlier run was cut off, since it may then be that run's unfinished work.
func (p *planner) removeEmptiedDirs(cutOff bool) {
	filled := map[string]bool{}
	for _, step := range p.Steps {
		if !p.gone[step.Path] {
			for _, dir := range slash.Ancestors(step.Path) {
				filled[dir] = true
			}
		}
	}
	for _, dir := range slices.Backward(slices.Collect(p.Tree.Top.Descendants())) {
		stays := func(n ocfl.Node) bool { return !p.gone[n.Path] }
		if !dir.HasListing() || p.gone[dir.Path] || filled[dir.Path] || slices.ContainsFunc(dir.Children(), stays) {
			continue
		}
		if (cutOff || len(dir.Children()) > 0) && p.mayBeRemoved(dir.Path) {
			p.add(Step{
				Step:    writer.Step{Action: writer.RemoveDir, Path: dir.Path},
				Problem: "is left empty by the repairs", Remedy: "remove the empty directory",
				Proof: "it holds no file",
			})
		}
	}
}

// mayBeRemoved is false for the directories that mean something even when they are empty.
func (p *planner) mayBeRemoved(dir string) bool {
	if version := versionDirOf(dir); version != "" {
		return p.known[version]
	}
	first, _, _ := strings.Cut(dir, "/")
	return p.Object != nil && !ocfl.VersionName(first).Valid() && first != ocfl.LogsName && first != ocfl.ExtensionsName
}
