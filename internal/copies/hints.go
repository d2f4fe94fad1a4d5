package copies

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/history"
)

// IntactCopyHint says what the other copies have of the file or version at a path.
// It returns "" if that is not damaged.
func IntactCopyHint(this *State, all []*State, path string) string {
	if this.files.lostVersions[path] {
		return lostVersionHint(this, all, path)
	}
	file := this.files.damagedFile(path)
	if file == "" {
		return ""
	}
	var unread, unproven *State
	allDamaged := true
	for _, other := range all {
		allDamaged = allDamaged && other.files.damaged[file] != nil && !other.files.unreadPaths[path]
		if other == this {
			continue
		}
		keys := this.files.damaged[file]
		if key, isKnown := this.files.sameVersion[file]; isKnown && !Disagree(this, other) {
			keys = append(slices.Clip(keys), key)
		}
		switch verified, unverified := other.files.has(keys...); {
		case verified && this.files.unreadPaths[path]: // an unread file is not known to need a repair
			return intactAt + other.ShowFile(path)
		case verified:
			return joinHints(intactAt+other.ShowFile(path), RestoreHint(this, other, ""))
		case unverified && unread == nil:
			unread = other
		case other.files.matchesSidecar(file) && unproven == nil:
			unproven = other
		}
	}
	switch {
	case unread != nil:
		return "another copy is at " + unread.ShowFile(path) + ", but this run did not verify it"
	case unproven != nil:
		return unproven.ShowFile(file) + " matches its own sidecar, but it may be older or newer than this file, " +
			"so compare them before you restore from there"
	case allDamaged:
		return "this file is damaged or missing in every copy, so restore it from a backup"
	default:
		return "this run verified no other copy of this file"
	}
}

const intactAt = "an intact copy, verified in this run, is at "

func lostVersionHint(this *State, all []*State, version string) string {
	isWanted := func(v history.Version) bool { return v.Name == version }
	for _, other := range all {
		if other.History == nil || Disagree(this, other) || other.files.hasErrorWithin(version) ||
			!slices.ContainsFunc(other.History.Versions, isWanted) {
			continue
		}
		id := "" // fix needs it only for a version that the root inventory lacks
		if this.History != nil && !slices.ContainsFunc(this.History.Versions, isWanted) {
			id = this.History.ID
		}
		return joinHints("this version is also at "+other.ShowFile(version)+", where this run found no error",
			RestoreHint(this, other, id))
	}
	return ""
}

// RestoreHint gives the command that plans the repair of one copy from another, or "" if there is none.
// The id is needed only to restore whole versions.
func RestoreHint(damaged, source *State, id string) string {
	withID := ""
	if id != "" {
		withID = " --id " + escape.ShellWord(id)
	}
	switch {
	case source.IsDraft || damaged.IsDraft || damaged.CannotBeRestored:
		return ""
	case !damaged.BeingRepaired:
		return "to plan the repair, run: ocfl-lint fix " + escape.ShellWord(damaged.Copy) +
			" --replica " + escape.ShellWord(source.Copy) + withID
	case id != "" && !slices.Contains(damaged.NamedIDs, id):
		return "fix restores whole versions only for an object that is named with" + withID
	default:
		return ""
	}
}

func joinHints(first, second string) string {
	if second == "" {
		return first
	}
	return first + "; " + second
}
