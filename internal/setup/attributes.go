package setup

import (
	"cmp"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// planAttributes protects each store from git's conversions. It also drops the stores that git ignores,
// since no clone has them.
func (p *planner) planAttributes() error {
	var kept []found
	var dirs []string
	for _, store := range p.stores {
		ignored, err := p.isIgnored(store)
		if err != nil {
			return err
		} else if ignored {
			continue
		}
		kept = append(kept, store)
		// An object in the working directory gets a line of its own, since "*" would also cover all other files.
		dirs = append(dirs, cmp.Or(store.containingDir(), store.path))
	}
	p.stores = kept
	for _, dir := range outermost(dirs) {
		if err := p.protect(dir); err != nil {
			return err
		}
	}
	return nil
}

// fromTop turns a path from the working directory into one from the top of the repository.
func (p *planner) fromTop(path string) string {
	workDir, _ := p.repo.Locate(".") // the repository was found from there
	return slash.Join(workDir, path)
}

func (p *planner) isIgnored(store found) (bool, error) {
	dir := p.fromTop(store.path)
	if p.repositoryBeneathTop(dir) != "" {
		return false, nil
	}
	ignored, err := p.repo.Ignored([]string{dir})
	if len(ignored) == 0 || err != nil {
		return false, err
	}
	files, err := p.repo.FilesOnDisk(dir)
	shown, first := p.shown(p.repo.OnDisk(dir)), ignored[0]
	if len(files) == len(ignored) {
		p.note("%s is left out, because git ignores it.", shown)
		return true, err
	}
	p.note("Git ignores some files of %s, such as %s, because of %q in %s. A clone will lack them (GIT002).",
		shown, slash.Rel(dir, first.Path), first.Pattern, first.Source)
	return false, err
}

// repositoryBeneathTop returns the submodule, or other repository, that holds a directory, or "".
func (p *planner) repositoryBeneathTop(dir string) string {
	for _, above := range append(slash.Ancestors(dir), dir) {
		if above != "" && p.repo.InWorkTree(slash.Join(above, ".git")) {
			return above
		}
	}
	return ""
}

func (p *planner) protect(path string) error {
	dir := p.fromTop(path)
	if inner := p.repositoryBeneathTop(dir); inner != "" {
		p.usesSubmodule = true
		p.note("%s is a repository of its own, with its own attributes and hooks. Run init there too.",
			p.shown(p.repo.OnDisk(inner)))
		return nil
	}
	files, err := p.repo.FilesOnDisk(dir)
	if err != nil {
		return err
	}
	for _, above := range append(slash.Ancestors(dir), dir) {
		text, _, _ := p.read(p.shown(p.repo.OnDisk(slash.Join(above, git.AttributesFile)))) // git skips it too
		p.usesLFS = p.usesLFS || strings.Contains(text, "filter=lfs")
	}
	conversion, err := p.repo.Conversion(dir, files, false)
	if conversion == nil {
		return err
	}
	if conversion.Overrider != "" { // the usual line still protects the other objects in every clone
		if err := p.appendLine(git.AttributesFile, conversion.Line); err != nil {
			return err
		}
	}
	if conversion.AddTo == git.LocalAttributes {
		p.note("No .gitattributes can protect all of %s, so each clone needs the line in %s.",
			p.shown(p.repo.OnDisk(dir)), git.LocalAttributes)
	}
	tracked, err := p.repo.Tracked(dir)
	if len(tracked) > 0 && conversion.Attribute+conversion.AutoCRLF != "" {
		p.Next = append(p.Next, "Git may have converted files of "+p.shown(p.repo.OnDisk(dir))+" already. "+
			`If ocfl-lint passes it here, run "git add --renormalize" on it.`)
	}
	return cmp.Or(err, p.appendLine(conversion.AddTo, conversion.Line))
}

// appendLine ends a file with a line, unless it does so already. Its path leads from the top.
func (p *planner) appendLine(path, line string) error {
	file := p.shown(p.repo.OnDisk(path))
	content, _, err := p.read(file)
	lines := strings.Split(strings.TrimRight(content, "\r\n"), "\n")
	if err != nil || lines[len(lines)-1] == line {
		return err
	}
	added := line + lineEnd(content)
	p.write(file, endLine(content)+added, added)
	return nil
}

// lineEnd returns the line ending that a text uses.
func lineEnd(text string) string {
	if strings.Contains(text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// endLine completes the last line of a text.
func endLine(text string) string {
	if text == "" || strings.HasSuffix(text, "\n") {
		return text
	}
	return text + lineEnd(text)
}
