package action_test

import (
	"encoding/base64"
	"maps"
	"net/http"
	"net/http/cgi"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

var (
	noCommit    = strings.Repeat("0", 40)
	rewriteSeen = values{"errors": "1", "complete": "true", "history-compared": "true"}
)

// rewrite commits another first version of the object urn:x:1, which is valid in itself.
func rewrite(r *gittest.Repo) string {
	forged := files{}
	forged.Add(objectDir("urn:x:1"), ocfltest.NewObject("urn:x:1", ocfltest.Change{"a.txt": "forged\n"}).Tree())
	return r.Commit(forged)
}

// rewritten returns a repository whose last push has rewritten a version.
func rewritten(t *testing.T) (origin *gittest.Repo, event values) {
	t.Helper()
	origin = gittest.New(t)
	event = push(origin.Commit(store("urn:x:1", "urn:x:2")))
	event["sha"] = rewrite(origin)
	return origin, event
}

func with(some, more values) values {
	all := maps.Clone(some)
	maps.Copy(all, more)
	return all
}

// wantGap checks that a job passes, and says in each place that history was not compared.
func (j *job) wantGap(reason string) {
	j.t.Helper()
	j.want(false, values{"complete": "false", "history-compared": "false"}, "::warning", reason)
	if !strings.Contains(j.summary, "not compared") {
		j.t.Errorf("the summary does not show the gap:\n%s", j.summary)
	}
}

func TestAPush(t *testing.T) {
	origin := gittest.New(t)
	before := origin.Commit(store("urn:x:1", "urn:x:2"))
	origin.Commit(store("urn:x:3"))
	head := origin.Commit(files{"README.md": "Hello\n"})
	onlyTheNewObject := values{"objects": "1", "history-compared": "true"}
	runJob(t, fetch(t, origin, head), push(before), changedOnly).want(false, onlyTheNewObject)
	queued := values{"event_name": "merge_group", "event.merge_group.base_sha": before, "sha": head}
	runJob(t, fetch(t, origin, head), queued, changedOnly).want(false, onlyTheNewObject)

	origin.Git("reset", "--hard", before)
	runJob(t, fetch(t, origin, before), push(head), changedOnly).want(true, values{"errors": "1"}, "HIS003")
}

func TestALostBaseIsNeverAPlainPass(t *testing.T) {
	origin, event := rewritten(t)
	workspace, lost := fetch(t, origin, event["sha"]), push(strings.Repeat("1", 40))
	runJob(t, workspace, lost, changedOnly).wantGap("could not be fetched")
	strict := with(changedOnly, values{"require-history": "true"})
	runJob(t, workspace, lost, strict).want(true, values{"exit-status": "3", "objects": "2"})

	// Without git, actions/checkout unpacks an archive.
	runJob(t, store("urn:x:1").TempDir(t), event, changedOnly).wantGap("No git repository")
}

func TestANewBranchIsComparedWithTheDefaultBranch(t *testing.T) {
	origin := gittest.New(t)
	first := origin.Commit(store("urn:x:1", "urn:x:2"))
	newRef := func(ref string) values { return with(push(noCommit), values{"ref": ref}) }
	for _, ref := range []string{"refs/heads/main", "refs/heads/same", "refs/tags/v1"} {
		j := runJob(t, fetch(t, origin, first), newRef(ref), changedOnly)
		j.want(false, values{"objects": "2", "complete": "true", "history-compared": "false"}, "everything is checked")
	}

	origin.Git("switch", "--create", "topic")
	rewrite(origin)
	for range 25 { // more than the first fetch of history brings
		origin.Git("commit", "--allow-empty", "--message=Nothing")
	}
	origin.Git("switch", "main")
	origin.Commit(store("urn:x:3"))
	topic := fetch(t, origin, origin.Git("rev-parse", "topic"))
	runJob(t, topic, newRef("refs/heads/topic"), changedOnly).want(true, rewriteSeen, "HIS001")

	origin.Git("switch", "--orphan", "unrelated")
	unrelated := fetch(t, origin, origin.Commit(store("urn:x:9")))
	j := runJob(t, unrelated, newRef("refs/heads/unrelated"), changedOnly)
	j.want(false, values{"complete": "true"}, "no history")
}

func TestAPullRequest(t *testing.T) {
	origin := gittest.New(t)
	fork := origin.Commit(store("urn:x:1", "urn:x:2"))
	origin.Git("switch", "-c", "topic")
	head := rewrite(origin)
	origin.Git("switch", "main")
	tip := origin.Commit(store("urn:x:1", "urn:x:2", "urn:x:3"))
	origin.Git("switch", "-c", "trial")
	origin.Git("merge", "--no-edit", "topic")
	event := func(base string) values {
		return values{
			"event_name": "pull_request", "event.pull_request.base.sha": base, "event.pull_request.head.sha": head,
		}
	}
	onlyTheRewrite := with(rewriteSeen, values{"objects": "1"})
	j := runJob(t, fetch(t, origin, origin.Git("rev-parse", "trial")), event(fork), changedOnly)
	j.want(true, onlyTheRewrite, "HIS001")
	j.wantCategory("ocfl-lint-changed/")

	// With the head itself checked out, what main has gained since is not lost.
	runJob(t, fetch(t, origin, head), event(tip), changedOnly).want(true, onlyTheRewrite)
	origin.Git("switch", "topic")
	runJob(t, origin.Dir, event(tip), changedOnly).want(true, onlyTheRewrite)

	target := with(event(tip), values{"event_name": "pull_request_target"})
	runJob(t, fetch(t, origin, tip), target, changedOnly).wantGap("does not contain the pull request")
}

func TestACheckoutOfAnotherCommit(t *testing.T) {
	origin, event := rewritten(t)
	runJob(t, fetch(t, origin, event["event.before"]), event, changedOnly).wantGap("does not contain")

	later := origin.At(fetch(t, origin, origin.Commit(files{"README.md": "A later push\n"})))
	later.Commit(files{"README.md": "A commit by an earlier step\n"})
	runJob(t, later.Dir, event, changedOnly).want(true, rewriteSeen, "HIS001")
}

func TestACheckoutThatAnotherUserOwns(t *testing.T) {
	origin, event := rewritten(t)
	workspace := origin.At(fetch(t, origin, event["sha"]))
	t.Setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
	runJob(t, workspace.Dir, event, changedOnly).want(true, rewriteSeen, "HIS001")
	if _, err := workspace.Try("status"); err == nil {
		t.Error("git still trusts the checkout after the job")
	}
}

func TestACheckoutBeneathTheWorkspace(t *testing.T) {
	origin, event := rewritten(t)
	for name, inputs := range map[string]values{
		"named in paths":        {"paths": "data/store"},
		"the working directory": {"working-directory": "data"},
		"the only one":          {},
	} {
		t.Run(name, func(t *testing.T) {
			workspace := must(filepath.EvalSymlinks(t.TempDir()))
			data := filepath.Join(workspace, "data")
			if err := os.Rename(fetch(t, origin, event["sha"]), data); err != nil {
				t.Fatal(err)
			}
			runJob(t, workspace, event, with(changedOnly, inputs)).want(true, rewriteSeen, "::error file=store/")

			damage.Write(t, data)
			j := runJob(t, workspace, schedule, with(changedOnly, inputs))
			if j.uploadedFrom != data || !regexp.MustCompile(`"uri": ?"store/`).MatchString(j.uploaded) {
				t.Errorf("uploaded from %s: %s", j.uploadedFrom, j.uploaded)
			}
		})
	}
}

func TestAShallowSubmodule(t *testing.T) {
	inner := gittest.New(t)
	inner.Commit(store("urn:x:1"))
	middle, outer := gittest.New(t), gittest.New(t)
	middle.Git("submodule", "add", "file://"+inner.Dir, "vault")
	middle.Commit(nil)
	outer.Git("submodule", "add", "file://"+middle.Dir, "the data")
	event := push(outer.Commit(nil))
	rewrite(inner)
	middle.At("vault").Git("pull")
	middle.Commit(nil)
	outer.At("the data").Git("pull", "--no-recurse-submodules")
	head := outer.Commit(nil)

	workspace := outer.At(fetch(t, outer, head))
	runJob(t, workspace.Dir, event, changedOnly).wantGap("submodule")
	workspace.Git("submodule", "update", "--init", "--recursive", "--depth=1")
	inputs := with(changedOnly, values{"paths": "the data/vault"})
	runJob(t, workspace.Dir, event, inputs).want(true, rewriteSeen, "HIS001")
}

func TestAPrivateRepositoryWithoutCredentials(t *testing.T) {
	origin, event := rewritten(t)
	const token = "the-token-of-the-job"
	credentials := "basic " + base64.StdEncoding.EncodeToString([]byte("x-access-token:"+token))
	backend := &cgi.Handler{
		Path: ocfltest.Need(t, "git"), Args: []string{"http-backend"},
		Env: []string{"GIT_PROJECT_ROOT=" + origin.Dir, "GIT_HTTP_EXPORT_ALL=1"},
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if given := r.Header.Values("Authorization"); len(given) != 1 || given[0] != credentials {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		backend.ServeHTTP(w, r)
	}))
	defer server.Close()
	checkOut := func() *gittest.Repo {
		workspace := origin.At(fetch(t, origin, event["sha"]))
		workspace.Git("remote", "set-url", "origin", server.URL+"/.git")
		return workspace
	}
	event = with(event, values{"server_url": server.URL, "token": token})

	workspace := checkOut()
	otherServer := with(event, values{"server_url": server.URL + "/other"})
	runJob(t, workspace.Dir, otherServer, changedOnly).wantGap("could not be fetched")
	runJob(t, workspace.Dir, event, changedOnly).want(true, rewriteSeen, "HIS001")
	left := must(filepath.Glob(filepath.Join(runnerTemp, "*", "git")))
	if len(left) > 0 || strings.Contains(workspace.Git("config", "--list"), credentials) {
		t.Errorf("the token is left in the checkout, or in %v", left)
	}

	workspace = checkOut()
	workspace.Git("config", "http."+server.URL+"/.extraheader", "AUTHORIZATION: "+credentials)
	runJob(t, workspace.Dir, event, changedOnly).want(true, rewriteSeen, "HIS001")
}
