package ruletest

import (
	"cmp"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/catalog"
	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/check/trait"
	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/engine"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/policy"
	"github.com/ocfl-lint/ocfl-lint/internal/suite"
	"github.com/ocfl-lint/ocfl-lint/internal/target"
	"github.com/ocfl-lint/ocfl-lint/report"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Case is a change to a store, and the findings that it must give.
type Case struct {
	Name string
	Edit ocfltest.Edit
	// Want has a pattern for each finding. If it is empty, the store must give none.
	Want []string

	// Path is the file or directory to check. The default is the whole tree.
	Path string
	// Config is the text of a config file.
	Config string
	// Settings changes the run's settings, as flags would.
	Settings func(*engine.Settings)
	// Modes turn on optional rules, such as those for bags. Without any, these rules are off.
	Modes []engine.Mode
}

// Run runs each case as a subtest, on its own copy of the tree.
func Run(t *testing.T, tree ocfltest.Tree, cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			findings, _ := c.Check(t, tree)
			Expect(t, findings, c.Want...)
		})
	}
}

// Check returns what the case gives, for a test that needs more than patterns. It does not look at Want.
func (c Case) Check(tb testing.TB, tree ocfltest.Tree) (findings []rules.Finding, summary report.Summary) {
	tb.Helper()
	openTree := func(r *engine.Run) error {
		volume := r.Volumes.Add("memory", &target.Volume{Top: inMemory(tree.With(c.Edit))})
		found, err := r.Locator().Around(target.Site{Volume: volume, Shown: "."}.Down(c.Path))
		if err == nil {
			r.Starts = engine.OpenStarts([]*target.Target{found}, target.Everything)
		}
		return err
	}
	summary, err := engine.Check(tb.Context(), c.settings(tb), append([]engine.Mode{openTree}, c.Modes...),
		func(f rules.Finding) error {
			findings = append(findings, f)
			return nil
		})
	must(tb, err)
	return findings, summary
}

func (c Case) settings(tb testing.TB) engine.Settings {
	tb.Helper()
	s := engine.Settings{
		Paths: []string{cmp.Or(c.Path, ".")}, Config: &config.Config{}, FailOn: rules.Error,
		Checks: suite.Of(catalog.Checks), Volumes: &target.Volumes{}, Jobs: 2,
	}
	var err error
	if c.Config != "" {
		s.Config, err = config.Load(filepath.Join(ocfltest.Tree{"config.yaml": c.Config}.TempDir(tb), "config.yaml"))
		must(tb, err)
	}
	flags := policy.Flags{Paths: s.Paths}
	if c.Modes == nil {
		flags.Off = trait.NeedsBags | trait.NeedsLargeObjects
	}
	s.Policy, err = policy.New(s.Config, flags)
	must(tb, err)
	revision, err := dans.ParseRevision(s.Config.DANSRevision)
	must(tb, err)
	s.Extensions.DANS = dans.Settings{
		Revision: revision, PerVersion: s.Config.PerVersionProperties,
		PropertySchemas: dans.NewPropertySchemas(s.Config.PropertySchemas),
	}
	if c.Settings != nil {
		c.Settings(&s)
	}
	return s
}

// On runs the checks of a subject that no store alone can give, such as an object's history.
// The findings have no line or column.
func On[Subject any](subject Subject) (findings []rules.Finding) {
	var r check.Reporter
	for _, c := range catalog.Checks {
		if run, fits := c.Run.(check.On[Subject]); fits {
			run(subject, &r)
		}
	}
	for _, f := range r.Faults {
		findings = append(findings, rules.Finding{
			Code: f.Rule.Code, Path: cmp.Or(f.Place.Path, "."), Message: f.Message, Hint: f.HintText,
		})
	}
	return findings
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
