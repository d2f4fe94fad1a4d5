package action_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

type files = ocfltest.Tree

// store returns a protected storage root in the directory "store".
func store(ids ...string) files {
	var objects []ocfltest.Object
	for _, id := range ids {
		objects = append(objects, ocfltest.NewObject(id, ocfltest.Change{"a.txt": "alpha\n"}))
	}
	tree := files{".gitattributes": "store/** -text\n"}
	tree.Add("store", ocfltest.Root(objects...))
	return tree
}

func objectDir(id string) string { return "store/" + ocfltest.ObjectPath(id) }

var damage = files{objectDir("urn:x:1") + "/v1/content/a.txt": "alphA\n"}

// fetch makes a workspace as actions/checkout does: one commit, without history.
func fetch(t *testing.T, origin *gittest.Repo, commit string) string {
	t.Helper()
	origin.Git("config", "uploadpack.allowAnySHA1InWant", "true")
	workspace := origin.At(t.TempDir())
	workspace.Git("init")
	workspace.Git("remote", "add", "origin", "file://"+origin.Dir)
	workspace.Git("fetch", "--depth=1", "origin", commit)
	workspace.Git("checkout", "--detach", commit)
	return workspace.Dir
}

var (
	schedule    = values{"event_name": "schedule"}
	changedOnly = values{"changed-only": "true", "upload-sarif": "true"}
)

func push(before string) values { return values{"event_name": "push", "event.before": before} }

func TestASoundStorePassesAndTheBuildIsCached(t *testing.T) {
	workspace := store("urn:x:1", "urn:x:2").TempDir(t)
	j := runJob(t, workspace, schedule, nil)
	j.want(false, values{
		"objects": "2", "invalid-objects": "0", "errors": "0", "warnings": "0", "notes": "0",
		"complete": "true", "history-compared": "false", "exit-status": "0",
	})
	for _, report := range []string{"json-report", "sarif-report", "markdown-report"} {
		if info, err := os.Stat(j.outputs[report]); err != nil || info.Size() == 0 {
			t.Errorf("%s: %v", report, err)
		}
	}
	if j.uploaded != "" || j.summary == "" || len(must(os.ReadDir(workspace))) != 2 {
		t.Errorf("uploaded %d bytes, and wrote the summary %q, or wrote in the workspace", len(j.uploaded), j.summary)
	}
	if j.setUpGo || runJob(t, workspace, schedule, nil).built {
		t.Error("Go was installed although it is there, or the second job builds again")
	}
}

func TestFindingsAreUploadedBeforeTheJobFails(t *testing.T) {
	workspace := damage.Write(t, store("urn:x:1", "urn:x:2").TempDir(t))
	j := runJob(t, workspace, schedule, changedOnly)
	j.want(true, values{"objects": "2", "invalid-objects": "1", "errors": "1", "exit-status": "1"},
		"::error file="+objectDir("urn:x:1"), "everything is checked")
	j.wantCategory("ocfl-lint/")
	if !strings.Contains(j.uploaded, "E092") || !strings.Contains(j.summary, "E092") {
		t.Errorf("the upload or the summary lacks the finding:\n%s", j.summary)
	}
}

func TestInputs(t *testing.T) {
	workspace := damage.Write(t, store("urn:x:1", "urn:x:2").TempDir(t))
	awkward := files{"the config.yaml": "severity: {E092: warning}\n"}
	awkward.Add("-a $(touch planted)", ocfltest.NewObject("urn:x:3", ocfltest.Change{"a": "a"}).Tree())
	awkward.Write(t, workspace)
	run := func(inputs values) *job { return runJob(t, workspace, schedule, inputs) }

	run(values{"paths": " -a $(touch planted)\r\n\n" + objectDir("urn:x:2") + "\n"}).want(false, values{"objects": "2"})
	run(values{"fail-on": "never"}).want(false, values{"errors": "1"})
	run(values{"config": "the config.yaml"}).want(false, values{"warnings": "1"})
	run(values{"args": "--config 'the config.yaml'\n--fail-on warning"}).want(true, values{"warnings": "1"})

	j := run(values{"fixity": "false", "upload-sarif": "true", "sarif-category": "vault"})
	j.want(false, values{"errors": "0"})
	j.wantCategory("vault-no-fixity/")
	run(values{"args": "--select W", "upload-sarif": "true"}).wantCategory("ocfl-lint-part-")

	run(values{"fixity": "no"}).want(true, nil, "fixity must be true or false")
	run(values{"args": "--id 'open"}).want(true, nil, "not closed")
	j = run(values{"args": "; touch planted `touch planted`", "upload-sarif": "true"})
	j.want(true, values{"exit-status": "2", "sarif-report": ""}, "could not run")
	if _, err := os.Stat(filepath.Join(workspace, "planted")); err == nil || j.uploaded != "" {
		t.Error("an input was run as a command, or a run that never started was uploaded")
	}
}

func TestAReplicaInArgs(t *testing.T) {
	origin := gittest.New(t)
	before := origin.Commit(store("urn:x:1", "urn:x:2"))
	origin.Commit(damage)
	replica := filepath.Join(store("urn:x:1", "urn:x:2").TempDir(t), "store")
	inputs := values{"paths": "store", "args": "--replica '" + replica + "'", "changed-only": "true"}
	totals := values{"objects": "4", "invalid-objects": "1", "errors": "1"}
	runJob(t, origin.Dir, schedule, inputs).want(true, totals, "an intact copy")
	totals["objects"], totals["history-compared"] = "2", "true"
	runJob(t, origin.Dir, push(before), inputs).want(true, totals, "an intact copy")
}

func TestACancelledJobStillReports(t *testing.T) {
	slow := ocfltest.NewObject("urn:x:1", ocfltest.Change{"scan.tif": strings.Repeat("x", 4<<20)})
	event := values{"event_name": "schedule", "cancel_when": "located a path"}
	j := runJob(t, slow.Tree().TempDir(t), event, values{"args": "--debug --max-rate 100KB/s"})
	j.want(true, values{"exit-status": "143", "complete": "false"})
	if j.summary == "" {
		t.Error("there is no summary")
	}
}

func TestWhatIsUploaded(t *testing.T) {
	origin := gittest.New(t)
	before := origin.Commit(store("urn:x:1"))
	origin.Commit(damage)
	queue := values{"event_name": "push", "ref": "refs/heads/gh-readonly-queue/main/pr-1"}
	for name, test := range map[string]struct {
		event, inputs values
		uploads       bool
	}{
		"a full run on a push":      {push(before), values{}, true},
		"the changes of a push":     {push(before), values{"changed-only": "true"}, false},
		"changes chosen in args":    {push(before), values{"args": "--changed-since HEAD~1"}, false},
		"a merge group":             {values{"event_name": "merge_group"}, values{}, false},
		"a push to the merge queue": {queue, values{}, false},
	} {
		test.inputs["upload-sarif"] = "true"
		j := runJob(t, origin.Dir, test.event, test.inputs)
		j.want(true, values{"errors": "1"})
		if (j.uploaded != "") != test.uploads || strings.Contains(j.log, "not sent to code scanning") == test.uploads {
			t.Errorf("%s: uploaded %d bytes:\n%s", name, len(j.uploaded), j.log)
		}
	}
}
