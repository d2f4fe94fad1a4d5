package setup

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

const repositoryURL = "https://github.com/ocfl-lint/ocfl-lint"

// rewritingHooks are common hooks that change the bytes of files.
var rewritingHooks = []string{
	"end-of-file-fixer", "trailing-whitespace", "mixed-line-ending", "fix-byte-order-marker", "pretty-format-json",
	"prettier",
}

// hooksFile is what matters here of .pre-commit-config.yaml.
type hooksFile struct {
	Files, Exclude string
	Repos          []struct{ Hooks []hook }
}

type hook struct{ ID, Entry, Files, Exclude string }

func (f *hooksFile) hooks() (all []hook) {
	for _, repo := range f.Repos {
		all = append(all, repo.Hooks...)
	}
	return all
}

func (h hook) isOurs() bool {
	return strings.HasPrefix(h.ID, "ocfl-lint") || strings.Contains(h.Entry, "ocfl-lint")
}

func (p *planner) planHook() error {
	file := p.shown(p.repo.OnDisk(".pre-commit-config.yaml"))
	content, _, err := p.read(file)
	if err != nil {
		return err
	}
	var before, after hooksFile
	if err := yaml.Unmarshal([]byte(content), &before); err != nil {
		return fmt.Errorf("cannot add the hook to %s: %w", file, err)
	}
	for _, h := range before.hooks() {
		if slices.Contains(rewritingHooks, h.ID) && h.Files+h.Exclude+before.Files+before.Exclude == "" {
			p.note("The hook %s rewrites files, which breaks their digests. Give it an exclude for your stores.", h.ID)
		}
	}
	if slices.ContainsFunc(before.hooks(), hook.isOurs) {
		return nil
	}

	ours := "id: ocfl-lint"
	if slash.Parent(p.configPath) != "" { // pre-commit runs hooks at the top
		ours = fmt.Sprintf("{id: ocfl-lint, args: [--config, %s]}", yamlString(p.configPath))
	}
	edited, added := insertRepo(content, p.release, ours)
	if yaml.Unmarshal([]byte(edited), &after) != nil || len(after.hooks()) != len(before.hooks())+1 {
		return fmt.Errorf("cannot add the hook to %s, whose form is unusual; add the hook ocfl-lint of %s by hand",
			file, repositoryURL)
	}
	if p.write(file, edited, added) {
		p.Next = append(p.Next, `Run "pre-commit install" to turn the hook on.`)
		if !strings.HasPrefix(p.release, "v") {
			p.Next = append(p.Next, `Run "pre-commit autoupdate" to pin the hook's revision.`)
		}
	}
	return nil
}

// insertRepo adds an entry at the start of the list "repos". It edits the text, so that comments and layout stay.
func insertRepo(content, release, hook string) (edited, added string) {
	newline := lineEnd(content)
	block := func(indent int) (text string) {
		for _, line := range []string{"- repo: " + repositoryURL, "  rev: " + release, "  hooks:", "    - " + hook} {
			text += strings.Repeat(" ", indent) + line + newline
		}
		return text
	}
	content = endLine(content)
	key, list := findKey(content, "repos")
	if key == nil {
		added = "repos:" + newline + block(2)
		return content + added, added
	}
	lines := strings.SplitAfter(content, "\n")
	if list.Line > len(lines) { // the file is not in UTF-8
		return content, ""
	}
	listLine := &lines[list.Line-1]
	switch {
	case list.Style == yaml.FlowStyle && (len(list.Content) > 0 || !strings.Contains(*listLine, "[]")):
		added = fmt.Sprintf("{repo: %q, rev: %s, hooks: [%s]}, ", repositoryURL, release, hook)
		*listLine = strings.Replace(*listLine, "[", "["+added, 1)
	case len(list.Content) > 0:
		added = block(list.Column - 1)
		lines[key.Line-1] += added
	default:
		added = block(key.Column + 1)
		*listLine = strings.Replace(*listLine, " []", "", 1) + added
	}
	return strings.Join(lines, ""), added
}

// findKey returns a key at the top of a YAML document, and its value.
func findKey(content, name string) (key, value *yaml.Node) {
	var document yaml.Node
	if yaml.Unmarshal([]byte(content), &document) != nil || len(document.Content) == 0 {
		return nil, nil
	}
	for pair := range slices.Chunk(document.Content[0].Content, 2) {
		if len(pair) == 2 && pair[0].Value == name {
			return pair[0], pair[1]
		}
	}
	return nil, nil
}
