package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/mode/audit"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
	"github.com/ocfl-lint/ocfl-lint/schemas"
)

const surfaceFile = "cmd/ocfl-lint/testdata/surface.txt"

// TestPublicSurface keeps the promise that what a release offered stays. -update
// adds what is new to the list, and never takes anything out.
func TestPublicSurface(t *testing.T) {
	now := slices.Concat(goSurface(t), commandSurface(newRootCommand()), schemaSurface(t), workflowSurface(t),
		reportSurface(t), ledgerSurface())
	for _, rule := range lint.Rules() {
		now = append(now, "rule "+rule.Code)
	}
	for c := cause.Emptied; c <= cause.ToLF; c++ {
		now = append(now, "cause "+c.Name())
	}
	now = append(now, fmt.Sprintf("exit statuses: findings %d, usage %d, unchecked %d", exitFindings, exitUsage,
		exitUnchecked))
	promised := strings.FieldsFunc(readText(t, surfaceFile), func(r rune) bool { return r == '\n' })
	if *rewrite {
		promised = slices.Compact(slices.Sorted(slices.Values(slices.Concat(promised, now))))
		writeText(t, surfaceFile, strings.Join(promised, "\n")+"\n")
	}
	for _, item := range promised {
		if !slices.Contains(now, item) {
			t.Errorf("this was promised for good, and is gone or changed: %s", item)
		}
	}
	for _, item := range now {
		if !slices.Contains(promised, item) {
			t.Errorf("this is new; if it is to stay for good, record it with -update: %s", item)
		}
	}
}

func commandSurface(command *cobra.Command) []string {
	items := []string{"command " + command.CommandPath()}
	for _, flags := range []*pflag.FlagSet{command.Flags(), command.PersistentFlags()} {
		flags.VisitAll(func(f *pflag.Flag) {
			items = append(items, fmt.Sprintf("flag %s --%s %s", command.CommandPath(), f.Name, f.Value.Type()))
			if f.Shorthand != "" {
				items = append(items, fmt.Sprintf("flag %s -%s for --%s", command.CommandPath(), f.Shorthand, f.Name))
			}
		})
	}
	for _, sub := range command.Commands() {
		items = append(items, commandSurface(sub)...)
	}
	return items
}

func goSurface(t *testing.T) (items []string) {
	t.Helper()
	for _, pattern := range []string{"lint", "report", "rules", "rules/*", "schemas"} {
		files, _ := filepath.Glob(filepath.Join(repository, pattern, "*.go"))
		files = slices.DeleteFunc(files, func(name string) bool { return strings.HasSuffix(name, "_test.go") })
		for _, name := range files {
			file, err := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			ast.FileExports(file)
			for _, declaration := range file.Decls {
				for _, item := range exportsOf(declaration) {
					items = append(items, "go "+file.Name.Name+"."+item)
				}
			}
		}
	}
	return items
}

func exportsOf(declaration ast.Decl) (items []string) {
	if function, ok := declaration.(*ast.FuncDecl); ok {
		name := function.Name.Name
		if function.Recv != nil {
			name = strings.TrimPrefix(types.ExprString(function.Recv.List[0].Type), "*") + "." + name
		}
		if token.IsExported(name) {
			items = append(items, name+" "+types.ExprString(function.Type))
		}
		return items
	}
	for _, spec := range declaration.(*ast.GenDecl).Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for _, name := range spec.Names {
				items = append(items, name.Name)
			}
		case *ast.TypeSpec:
			items = append(items, membersOf(spec)...)
		}
	}
	return items
}

func membersOf(spec *ast.TypeSpec) (items []string) {
	structure, ok := spec.Type.(*ast.StructType)
	if !ok {
		return []string{spec.Name.Name + " " + types.ExprString(spec.Type)}
	}
	for _, field := range structure.Fields.List {
		for _, name := range field.Names {
			item := spec.Name.Name + "." + name.Name + " " + types.ExprString(field.Type)
			if field.Tag != nil {
				item += " " + field.Tag.Value
			}
			items = append(items, item)
		}
	}
	return items
}

// schemaSurface lists the schemas, and each key of the config and the report.
func schemaSurface(t *testing.T) (items []string) {
	t.Helper()
	names, _ := fs.Glob(schemas.Files, "*")
	for _, name := range names {
		items = append(items, "schema "+name)
	}
	for _, name := range []string{"config", "report"} {
		var schema any
		if err := json.Unmarshal([]byte(readText(t, "schemas/"+name+".schema.json")), &schema); err != nil {
			t.Fatal(err)
		}
		items = append(items, keysOf(name+" key ", schema)...)
	}
	return items
}

func keysOf(prefix string, schema any) (items []string) {
	object, _ := schema.(map[string]any)
	for keyword, value := range object {
		members, _ := value.(map[string]any)
		if keyword != "properties" && keyword != "definitions" {
			items = append(items, keysOf(prefix, value)...)
			continue
		}
		for key, member := range members {
			if items = append(items, keysOf(prefix+key+".", member)...); keyword == "properties" {
				items = append(items, prefix+key)
			}
		}
	}
	return items
}

func workflowSurface(t *testing.T) (items []string) {
	t.Helper()
	var (
		action struct{ Inputs, Outputs map[string]yaml.Node }
		hooks  []struct{ ID string }
	)
	if yaml.Unmarshal([]byte(readText(t, "action.yml")), &action) != nil ||
		yaml.Unmarshal([]byte(readText(t, ".pre-commit-hooks.yaml")), &hooks) != nil {
		t.Fatal("the action or the hooks are not YAML")
	}
	for name := range action.Inputs {
		items = append(items, "action input "+name)
	}
	for name := range action.Outputs {
		items = append(items, "action output "+name)
	}
	for _, hook := range hooks {
		items = append(items, "hook "+hook.ID)
	}
	return items
}

// reportSurface lists the formats, and the metrics of a run with a ledger and replicas.
func reportSurface(t *testing.T) (items []string) {
	t.Helper()
	for _, format := range report.Formats() {
		items = append(items, "format "+format)
	}
	everything := &report.Ledger{OldestVerified: time.Now(), Ages: []report.AgeBand{{}}}
	var metrics strings.Builder
	w, _ := report.NewWriter("prometheus", &metrics, report.Options{})
	summary := report.Summary{Ledger: everything, Copies: []report.Copy{{Ledger: everything}}}
	if err := errors.Join(w.Write(rules.Finding{Code: "E001"}), w.Finish(summary)); err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(metrics.String()) {
		if metric, found := strings.CutPrefix(strings.TrimSpace(line), "# TYPE "); found {
			items = append(items, "metric "+metric)
		}
	}
	return items
}

// ledgerSurface lists the keys in the JSON of the ledger's commands.
func ledgerSurface() []string {
	return slices.Concat(
		jsonKeysOf("ledger status key ", reflect.TypeFor[audit.Status]()),
		jsonKeysOf("ledger history key ", reflect.TypeFor[objectList[audit.Object]]()),
		jsonKeysOf("ledger accept key ", reflect.TypeFor[objectList[audit.Acceptance]]()),
	)
}

func jsonKeysOf(prefix string, of reflect.Type) (items []string) {
	if of.Kind() == reflect.Slice {
		of = of.Elem()
	}
	if of.Kind() != reflect.Struct {
		return nil
	}
	for _, field := range reflect.VisibleFields(of) {
		if key, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" {
			items = append(append(items, prefix+key), jsonKeysOf(prefix+key+".", field.Type)...)
		}
	}
	return items
}
