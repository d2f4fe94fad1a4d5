package copies

import (
	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// IntactCopyHint says what the other copies have of the file at a path. It returns "" if that file is not damaged.
func IntactCopyHint(this *State, all []*State, path string) string {
	keys := this.files.wanted(path)
	if keys == nil {
		return ""
	}
	unverifiedCopy, allDamaged := "", true
	for _, other := range all {
		allDamaged = allDamaged && other.files.wanted(path) != nil && !other.files.unreadPaths[path]
		if other == this || Disagree(this, other) {
			continue
		}
		switch verified, unverified := other.files.has(keys); {
		case verified:
			hint := "an intact copy, verified in this run, is at " + target.Show(other.Shown, path)
			if this.files.unreadPaths[path] || this.BeingRepaired {
				return hint // an unread file is not known to need a repair
			}
			return hint + "; " + RestoreHint(this, other, "")
		case unverified && unverifiedCopy == "":
			unverifiedCopy = target.Show(other.Shown, path)
		}
	}
	switch {
	case unverifiedCopy != "":
		return "another copy is at " + unverifiedCopy + ", but this run did not verify it"
	case allDamaged:
		return "this file is damaged or missing in every copy, so restore it from a backup"
	default:
		return "this run verified no other copy of this file"
	}
}

// RestoreHint gives the command that plans the repair of one copy from another.
// The id is needed only to restore whole versions.
func RestoreHint(damaged, source *State, id string) string {
	if damaged.BeingRepaired {
		return "fix restores whole versions only for an object that is named with --id " + escape.ShellWord(id)
	}
	command := "ocfl-lint fix " + escape.ShellWord(damaged.Copy) + " --replica " + escape.ShellWord(source.Copy)
	if id != "" {
		command += " --id " + escape.ShellWord(id)
	}
	return "to plan the repair, run: " + command
}
