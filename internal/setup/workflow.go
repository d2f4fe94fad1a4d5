package setup

import (
	_ "embed"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"text/template"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

//go:embed workflow.yml.tmpl
var workflowTemplate string

const workflowDir = ".github/workflows"

func (p *planner) planWorkflow() error {
	file := p.shown(p.repo.OnDisk(workflowDir + "/ocfl-lint.yml"))
	if _, exists, err := p.read(file); exists || err != nil || p.hasWorkflow() {
		return err
	}
	values := struct {
		Release, WorkingDirectory string
		LFS, Submodules           bool
	}{Release: p.release, LFS: p.usesLFS, Submodules: p.usesSubmodule}
	if dir := slash.Parent(p.configPath); dir != "" {
		values.WorkingDirectory = yamlString(dir)
	}
	var text strings.Builder
	if err := template.Must(template.New("").Parse(workflowTemplate)).Execute(&text, values); err != nil {
		return err
	}
	p.write(file, text.String(), text.String())
	return nil
}

// hasWorkflow reports whether a workflow of another name uses the Action.
func (p *planner) hasWorkflow() bool {
	usesAction := regexp.MustCompile(`(?m)^[^#\n]*uses:\s*["']?ocfl-lint/ocfl-lint@`)
	dir := p.repo.OnDisk(workflowDir)
	entries, _ := os.ReadDir(dir) // what cannot be read does not count
	for _, entry := range entries {
		if text, _, _ := p.read(p.shown(filepath.Join(dir, entry.Name()))); usesAction.MatchString(text) {
			return true
		}
	}
	return false
}
