package lint_test

import (
	"os"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// enterFlawedStore makes a working directory with the root "store". Its objects
// a and b have an altered file, and c has an id that is no URI.
func enterFlawedStore(t *testing.T) {
	t.Helper()
	files := ocfltest.Tree{"store/0=ocfl_1.1": "ocfl_1.1\n"}
	for dir, id := range map[string]string{"a": "urn:example:a", "b": "urn:example:b", "c": "c"} {
		files.Add("store/"+dir, ocfltest.NewObject(id, trackedVersions[:2]...).Tree())
	}
	files["store/a/v1/content/a.txt"], files["store/b/v1/content/a.txt"] = "alphA\n", "alphA\n"
	t.Chdir(files.TempDir(t))
}

func runWithConfig(t *testing.T, config string, options lint.Options) result {
	t.Helper()
	options.Config = "config.yaml"
	ocfltest.Tree{options.Config: config}.Write(t, ".")
	return run(t, options)
}

func TestConfigAndFlags(t *testing.T) {
	enterFlawedStore(t)
	const stale = "ignore:\n- {code: E023, reason: Repaired since}"
	for _, test := range []struct {
		config     string
		options    lint.Options
		codes      string
		suppressed int
		failed     bool
	}{
		{"", lint.Options{}, "E092 E092 W005", 0, true},
		{"paths: [store/c]", lint.Options{}, "W005", 0, false},
		{"paths: [store/c]", paths("store/a"), "E092", 0, true},
		{"exclude: ['store/[ab]']", lint.Options{}, "W005", 0, false},
		{"select: [w]", lint.Options{}, "W005", 0, false},
		{"select: [w]", lint.Options{Select: []string{"E092"}}, "E092 E092", 1, true},
		{"ignore: [{code: e092, path: store/a, reason: Lost}]", lint.Options{}, "E092 W005", 1, true},
		{"ignore: [{code: E, object: 'urn:example:b', reason: Lost}]", lint.Options{}, "E092 W005", 1, true},
		{"ignore: [{code: W005, reason: Ours}]", lint.Options{Select: []string{"W005"}}, "W005", 0, false},
		{"severity: {E092: note}", lint.Options{}, "E092 E092 W005", 0, false},
		{"severity: {w: error}", paths("store/c"), "W005", 0, true},
		{"fail-on: warning", paths("store/c"), "W005", 0, true},
		{"fail-on: never", lint.Options{FailOn: "error"}, "E092 E092 W005", 0, true},
		{stale, lint.Options{}, "E092 E092 RUN007 W005", 0, true},
		{stale, paths("store/c"), "W005", 0, false},
		{stale, lint.Options{NoFixity: true}, "W005", 0, false},
		{"ignore: [{code: HIS003, reason: Withdrawn}]", lint.Options{}, "E092 E092 W005", 0, true},
		{"ignore: [{code: E092, reason: Lost}]", lint.Options{}, "W005", 2, false},
	} {
		got := runWithConfig(t, test.config, test.options)
		if got.codes() != test.codes || got.Suppressed != test.suppressed || got.Failed != test.failed {
			t.Errorf("%q with %v%v: %d suppressed, failed: %v\n%s", test.config, test.options.Paths,
				test.options.Select, got.Suppressed, got.Failed, got)
		}
	}
	runWithConfig(t, stale, lint.Options{}).expectText(t, "config.yaml:2", "Repaired since")
}

func TestAnIgnoreCannotPassWhatWasNotChecked(t *testing.T) {
	enterFlawedStore(t)
	ocfltest.Tree{"store/c/inventory.json": "{"}.Write(t, ".")
	const ignoreBoth = "ignore: [{code: E033, reason: Broken}, {code: E060, reason: Broken}]"
	if got := runWithConfig(t, ignoreBoth, paths("store/c")); got.Complete {
		t.Errorf("the run is complete:\n%s", got)
	}
}

func TestBaseline(t *testing.T) {
	enterFlawedStore(t)
	if err := os.WriteFile("baseline.json", reportJSON(t, run(t, paths("store"))), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Rename("store", "moved"); err != nil {
		t.Fatal(err)
	}
	options := lint.Options{Paths: []string{"moved"}, Baseline: "baseline.json"}
	if got := run(t, options).expect(t, ""); got.Suppressed != 3 || got.Failed {
		t.Errorf("%+v", got.Summary)
	}
	run(t, lint.Options{Paths: []string{"moved/a"}, Baseline: options.Baseline}).expect(t, "")

	ocfltest.NewObject("c", trackedVersions...).Tree().Write(t, "moved/c")
	run(t, options).expect(t, "")
	ocfltest.Tree{"a/v2/content/b.txt": "betA\n", "b/v1/content/a.txt": "alpha\n"}.Write(t, "moved")
	run(t, options).expect(t, "E092 RUN007").expectText(t, "moved/a/v2/content/b.txt",
		"E092 at store/b/v1/content/a.txt matched nothing")
}

func TestABaselineHoldsForWhatIsStaged(t *testing.T) {
	r := newWorkTree(t)
	r.Commit(ocfltest.Tree{"store/near/a/v1/content/a.txt": "alphA\n", "store/near/b/v1/content/a.txt": "alphA\n"})
	r.Stage(ocfltest.Tree{"baseline.json": string(reportJSON(t, run(t, lint.Options{}))),
		"store/near/a/logs/audit": "Seen"})
	run(t, staged).expect(t, "E092")
	run(t, lint.Options{Staged: true, Baseline: "baseline.json"}).expect(t, "")
}

func TestHiddenFaultsPassNothingUnchecked(t *testing.T) {
	const registry = "store/extensions/property-registry"
	mountPoint := andThen(deleting("store"), writing("store/lost+found/", ""))
	brokenLayout := writing("store/ocfl_layout.json", "{")
	runScenarios(t, []scenario{
		{"empty mount point", "RUN005", andThen(mountPoint, selecting("PRR"))},
		{
			"empty mount point as a root", "RUN005",
			andThen(mountPoint, selecting("E092"), func(s *testSetup) { s.As = "root" }),
		},
		{"missing sidecar, unselected", "RUN005", andThen(deleting(sidecarOfA), selecting("E060"))},
		{"missing sidecar, ignored", "", andThen(deleting(sidecarOfA), ignoring("E058"))},
		{
			"malformed fixity value", "RUN005",
			andThen(withFixity(`{"md5": {"abc": ["v1/content/one.txt"]}}`), selecting("E093")),
		},
		{
			"linked registry", "RUN005", andThen(writing(registry+"/config.json", emptyRegistry),
				linking(os.Symlink, registry+"/config.json"), selecting("PRR")),
		},
		{"registry that is a file", "E112", andThen(writing(registry, "{}"), naming("store/a"))},
		{
			"misnamed registry", "EXT002",
			andThen(writing("store/extensions/property_registry/config.json", emptyRegistry), naming("store/a")),
		},
		{
			"stopped code ignored at one file only", "RUN005",
			andThen(brokenLayout, withConfigFile("ignore: [{code: E, path: '**/ocfl_layout.json', reason: r}]")),
		},
		{"family ignored in its own directory", "", andThen(
			writing("store/a/extensions/object-version-properties/object_version_properties.json", "{"),
			withConfigFile("ignore: [{code: OVP, path: '**/object-version-properties', reason: r}]"))},
		{"link in an object stops no registry", "", andThen(linking(os.Symlink, "store/a/v3"), selecting("PRR"))},
		{
			"stopped code ignored as advised", "",
			andThen(brokenLayout, withConfigFile("ignore: [{code: E070, reason: r}, {code: E083, reason: r}]")),
		},
	})
}

func TestARunThatExcludesEverythingSaysSo(t *testing.T) {
	if got := (scenario{arrange: withConfigFile("exclude: ['**/store']")}).run(t); len(got.Remarks) != 1 {
		t.Errorf("the remarks are %q", got.Remarks)
	}
}

func TestABaselineKeepsReplicasApart(t *testing.T) {
	t.Chdir(t.TempDir())
	twoObjects().Write(t, "store")
	twoObjects().Write(t, "replica")
	succeeds(t, os.Remove(contentOfA))
	options := paths("store", "replica")
	succeeds(t, os.WriteFile("baseline.json", reportJSON(t, run(t, options)), 0o600))
	options.Baseline = "baseline.json"
	run(t, lint.Options{Paths: []string{"replica"}, Baseline: options.Baseline}).expect(t, "")
	succeeds(t, os.Remove("replica/a/v1/content/one.txt"))
	run(t, options).expect(t, "E092").expectText(t, "replica/a")
}

func TestAFingerprintStaysAfterAChangeOfAlgorithm(t *testing.T) {
	before := ocfltest.Object{ID: "urn:example:a", Versions: threeVersions[:1], Algorithm: "sha256"}.Tree()
	before["v1/content/one.txt"] = "altered"
	after := ocfltest.NewObject("urn:example:a", threeVersions[:2]...).Tree()
	after.Remove("v1")
	after.Add("v1", before.Sub("v1"))
	fingerprint := func(tree ocfltest.Tree) string {
		options := lint.Options{Paths: []string{tree.TempDir(t)}, Select: []string{"E092"}}
		return run(t, options).expect(t, "E092").findings[0].Fingerprint
	}
	if fingerprint(before) != fingerprint(after) {
		t.Error("the same damage has another fingerprint")
	}
}
