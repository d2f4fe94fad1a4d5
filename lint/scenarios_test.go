package lint_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// scenario is a fault that no tree in git can show. It starts from the
// sound root of twoObjects, at "store" in the working directory.
type scenario struct {
	name, codes string
	arrange     arrangement
}

var scenarios = []scenario{
	{"empty directory in content", "E024", writing("store/a/v1/content/empty/", "")},
	{"empty content directory", "W003", writing("store/a/v3/content/", "")},
	{"empty logs", "", writing("store/a/logs/", "")},
	{"empty directory in logs", "E073", writing("store/a/logs/empty/", "")},
	{"empty extensions of an object", "E073", writing("store/a/extensions/", "")},
	{"empty extensions of a root", "E073", writing("store/extensions/", "")},
	{"empty branch", "E073", writing("store/c/d/", "")},
	{"empty directory in an object's root", "E001", writing("store/a/empty/", "")},
	{"empty mount point", "E003 E063", andThen(deleting("store"), writing("store/", ""))},

	{"content file is a link", "E090", linking(os.Symlink, "store/a/v1/content/one.txt")},
	{"directory in content is a link", "E090", linking(os.Symlink, "store/a/v1/content/dir")},
	{"content directory is a link", "E090", linking(os.Symlink, "store/a/v1/content")},
	{"version is a link", "E090", linking(os.Symlink, "store/a/v1")},
	{"head version is a link", "E090", linking(os.Symlink, "store/a/v3")},
	{"inventory is a link", "E090", linking(os.Symlink, "store/a/inventory.json")},
	{"earlier inventory is a link", "E090", linking(os.Symlink, "store/a/v1/inventory.json")},
	{"sidecar is a link", "E090", linking(os.Symlink, "store/a/inventory.json.sha512")},
	{"declaration is a link", "E090", linking(os.Symlink, "store/a/0=ocfl_object_1.1")},
	{"root's declaration is a link", "E090", linking(os.Symlink, "store/0=ocfl_1.1")},
	{"object is a link", "E090", linking(os.Symlink, "store/a")},
	{"PATH is a link", "", linking(os.Symlink, "store")},
	{"hard-linked content", "E090", linking(os.Link, "store/a/v1/content/one.txt")},
	{
		"hard-linked content is verified", "E090 E092",
		andThen(writing("store/a/v1/content/one.txt", "altered"), linking(os.Link, "store/a/v1/content/one.txt")),
	},
	{"hard-linked content, unread", "E090", andThen(linking(os.Link, "store/a/v1/content/one.txt"), withoutFixity)},
	{"hard-linked inventory", "E090", linking(os.Link, "store/a/v3/inventory.json")},
	{
		"hard-linked file in a root", "E090",
		andThen(writing("store/notes.txt", "notes"), linking(os.Link, "store/notes.txt")),
	},
	{"content file is a pipe", "E089", replacingByPipe("store/a/v1/content/one.txt")},
	{"inventory is a pipe", "E089", replacingByPipe("store/a/inventory.json")},
	{"sidecar is a pipe", "E089", replacingByPipe("store/a/v1/inventory.json.sha512")},
	{"layout file is a pipe", "E089", replacingByPipe("store/ocfl_layout.json")},
	{
		"early draft named with a colon", "DFT001 DFT011",
		copyingFixture("invalid/dft-001-sound", "store/urn:example:dft-001-sound"),
	},

	{"oversize inventory", "RUN002", growing("store/a/inventory.json", ocfl.MaxInventorySize+1)},
	{"oversize earlier inventory", "RUN002", growing("store/a/v1/inventory.json", ocfl.MaxInventorySize+1)},
	{"oversize head inventory", "RUN002", growing("store/a/v3/inventory.json", ocfl.MaxInventorySize+1)},
	{
		"oversize layout file", "RUN002",
		andThen(writing("store/ocfl_layout.json", "{}"), growing("store/ocfl_layout.json", ocfl.MaxDocumentSize+1)),
	},
	{"oversize sidecar", "E061", growing("store/a/inventory.json.sha512", 1<<31)},
	{"oversize declaration", "E007", growing("store/a/0=ocfl_object_1.1", 1<<31)},
	{"logs too deep", "RUN002", writing("store/a/logs/"+strings.Repeat("d/", ocfl.MaxDirectoryDepth+1)+"f", "")},
	{"hierarchy too deep", "RUN002", writing("store/"+strings.Repeat("d/", ocfl.MaxDirectoryDepth+1)+"f", "")},

	{"unreadable file", "RUN001", failingToRead("a/v1/content/one.txt")},
	{"object that keeps changing", "RUN004", changingAtEachOpen("store/a/v1/content/one.txt")},
	{
		"hidden fault that stops checks", "RUN005",
		andThen(deleting("store/a/inventory.json"), func(s *testSetup) { s.Ignore = []string{"E063"} }),
	},
	{"ignore that matches nothing", "RUN007", withConfigFile("ignore: [{code: W005, reason: Shelf marks}]")},
	{
		"value against the config's schema", "OVP015",
		andThen(versionProperty(`"retention": "soon"`),
			withConfigFile("property-schemas: {retention: {type: number}}")),
	},

	{
		"history rewritten", "HIS001",
		andThen(withEarlierRun, replacingObject(ocfltest.Change{"other.txt": "other"}, nil, nil)),
	},
	{"head gone back", "HIS002", andThen(withEarlierRun, replacingObject(threeVersions[0]))},
	{"object gone", "HIS003", andThen(withEarlierRun, deleting("store/a"))},
	{
		"verification overdue", "HIS004 HIS004",
		andThen(withEarlierRun, withoutFixity, func(s *testSetup) { s.MaxAge = "1ns" }),
	},
	{"new ledger", "RUN009", func(s *testSetup) { s.Ledger = "ledger" }},
	{
		"unread file not tried again", "RUN008",
		andThen(failingToRead("a/v1/content/one.txt"), withEarlierRun, withoutFixity),
	},
	{
		"failure not looked at again", "HIS005",
		andThen(writing("store/a/v1/content/one.txt", "altered"), withEarlierRun, withoutFixity),
	},

	{"git may convert the store", "GIT001", staging(ocfltest.Tree{".gitattributes": "* text=auto\n"})},
	{
		"git ignores a file", "GIT002",
		staging(ocfltest.Tree{".gitattributes": "* -text\n", ".gitignore": "*.log\n", "store/a/logs/audit.log": ""}),
	},
	{"root is a work tree", "GIT003", writing("store/.git/HEAD", "ref: refs/heads/main\n")},
}

func TestScenarios(t *testing.T) { runScenarios(t, scenarios) }

// TestEveryRuleFires counts only expectations that TestInvalidFixtures and
// TestScenarios hold against a real run.
func TestEveryRuleFires(t *testing.T) {
	// These need more than one run over one store.
	fired := map[string]bool{
		"RUN010": true,                                 // TestMergeOfShardsFromDifferentNights
		"RUN011": true, "RUN012": true, "RUN013": true, // the tests of searches and layers
		"REP001": true, "REP002": true, "REP003": true, "REP004": true, // the tests of replicas
		"OVP016": true, // TestLargeObjects
	}
	for _, s := range scenarios {
		for code := range strings.FieldsSeq(s.codes) {
			fired[code] = true
		}
	}
	finding := regexp.MustCompile(`(?m)^\S.*?: (?:error|warning|note) (\w+): `)
	eachFixture(t, "invalid", func(t *testing.T, name string) {
		t.Helper()
		expectation, err := os.ReadFile(name + ".txt")
		succeeds(t, err)
		for _, match := range finding.FindAllSubmatch(expectation, -1) {
			fired[string(match[1])] = true
		}
	})
	for _, rule := range lint.Rules() {
		if silent := rule.ReportedAs != nil || rule.Unobservable != ""; silent && fired[rule.Code] {
			t.Errorf("%s fires, but the catalogue says that it never does", rule)
		} else if !silent && !fired[rule.Code] {
			t.Errorf("%s fires in no fixture and no scenario", rule)
		}
	}
}
