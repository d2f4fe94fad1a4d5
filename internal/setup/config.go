package setup

import (
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/detect"
	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

const (
	configName = ".ocfl-lint.yaml"
	configHead = `# The settings of ocfl-lint: https://github.com/ocfl-lint/ocfl-lint/blob/main/docs/config.md

# What to check. A store that lies outside these paths is not checked.
paths:
`
)

func (p *planner) planConfig() error {
	file, err := config.Find(".")
	if err != nil {
		return err
	}
	if file != "" {
		p.useConfig(file)
		return p.noteUnlistedStores(file)
	}
	lines := []string{configHead}
	for _, path := range p.configPaths() {
		lines = append(lines, "  - "+yamlString(path)+"\n")
	}
	text := strings.Join(lines, "")
	if p.write(configName, text, text) {
		p.useConfig(configName)
	}
	return nil
}

func (p *planner) useConfig(file string) {
	if p.repo == nil {
		return
	}
	// The file itself may be a link to somewhere else.
	if dir, inside := p.repo.Locate(filepath.Dir(file)); inside {
		p.configPath = slash.Join(dir, filepath.Base(file))
	}
}

func (p *planner) noteUnlistedStores(file string) error {
	existing, err := config.Load(file)
	if err != nil {
		return err
	}
	for _, store := range p.stores {
		name := filepath.Join(".", store.path)
		if len(existing.Paths) > 0 && !existing.Includes(name) && !existing.Excludes(name) {
			p.note("%s is not checked. Add it to the paths in %s.", filepath.ToSlash(name), file)
		}
	}
	return nil
}

// configPaths names the directory around an object that has no root, so that new objects beside it are checked too.
func (p *planner) configPaths() []string {
	var dirs []string
	for _, store := range p.stores {
		dirs = append(dirs, store.containingDir())
	}
	if dirs = outermost(dirs); len(dirs) == 0 || dirs[0] == "" {
		return []string{"."}
	}
	return dirs
}

func (f found) containingDir() string {
	if f.role == detect.Object {
		return slash.Parent(f.path)
	}
	return f.path
}

// outermost sorts directories, and drops those that lie in another.
func outermost(dirs []string) (kept []string) {
	slices.Sort(dirs)
	for _, dir := range dirs {
		if !slices.ContainsFunc(kept, func(outer string) bool { return slash.Within(outer, dir) }) {
			kept = append(kept, dir)
		}
	}
	return kept
}

// yamlString spells a text on one line, in a form that is valid both in a block and between brackets.
func yamlString(text string) string {
	node := yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
	if strings.ContainsAny(text, "\n,[]{}") {
		node.Style = yaml.DoubleQuotedStyle
	}
	spelt, _ := yaml.Marshal(&node) // a scalar cannot fail
	return strings.TrimSuffix(string(spelt), "\n")
}
