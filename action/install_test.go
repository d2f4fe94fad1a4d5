package action_test

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

const (
	releaseName = "ocfl-lint_1.2.3_linux_amd64"
	releaseDir  = "ocfl-lint/ocfl-lint/releases/download/v1.2.3/"
	// releaseSays is all that the release's program does.
	releaseSays = "This is the release."
)

func writeProgram(t *testing.T, file, script string) {
	t.Helper()
	files{filepath.Base(file): "#!/bin/sh\n" + script + "\n"}.Write(t, filepath.Dir(file))
	if err := os.Chmod(file, 0o755); err != nil {
		t.Fatal(err)
	}
}

// release returns the files of a release, at their paths on GitHub.
func release(t *testing.T) files {
	t.Helper()
	dir := t.TempDir()
	writeProgram(t, filepath.Join(dir, releaseName, "ocfl-lint"), "echo "+releaseSays)
	archive := must(exec.Command(ocfltest.Need(t, "tar"), "-C", dir, "-czf", "-", releaseName).Output())
	return files{
		releaseDir + releaseName + ".tar.gz": string(archive),
		releaseDir + "SHA256SUMS":            fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), releaseName),
	}
}

// withEmptyCache gives the test's jobs a new runner, on which nothing was built yet.
func withEmptyCache(t *testing.T) {
	t.Helper()
	temp, keys := runnerTemp, savedKeys
	runnerTemp, savedKeys = t.TempDir(), map[string]bool{}
	t.Cleanup(func() { runnerTemp, savedKeys = temp, keys })
}

func runAtRef(t *testing.T, published files, event values) *job {
	t.Helper()
	ocfltest.Need(t, "curl")
	server := httptest.NewServer(http.FileServer(http.Dir(published.TempDir(t))))
	defer server.Close()
	event = with(event, values{
		"event_name": "schedule", "server_url": server.URL, "action_repository": "ocfl-lint/ocfl-lint",
	})
	return runJob(t, store("urn:x:1").TempDir(t), event, nil)
}

func TestAReleaseIsDownloaded(t *testing.T) {
	// The runner's copy of the source, when the workflow names the release's commit.
	pinned := files{"internal/version/archived.txt": strings.Repeat("a", 40) + " v1.2.3\n"}
	for name := range strings.FieldsSeq("go.mod go.sum cmd/a lint/a report/a rules/a schemas/a") {
		pinned[name] = ""
	}
	pinned.Add("action", ocfltest.Read(t, "."))
	for name, event := range map[string]values{
		"by its tag":    {"action_ref": "v1.2.3"},
		"by its commit": {"action_ref": strings.Repeat("a", 40), "action_path": pinned.TempDir(t)},
	} {
		t.Run(name, func(t *testing.T) {
			withEmptyCache(t)
			j := runAtRef(t, release(t), event)
			if j.built || !strings.Contains(j.log, "verified its checksum") || !strings.Contains(j.log, releaseSays) {
				t.Errorf("built: %v\n%s", j.built, j.log)
			}
			j.want(true, values{"exit-status": "2"}, "could not run") // this program writes no report
		})
	}
}

func TestAReleaseWithAWrongChecksumIsNotRun(t *testing.T) {
	for name, edit := range map[string]func(files){
		"altered":    func(f files) { f[releaseDir+releaseName+".tar.gz"] += "\x00" },
		"not listed": func(f files) { f[releaseDir+"SHA256SUMS"] = "" },
	} {
		t.Run(name, func(t *testing.T) {
			published := release(t)
			edit(published)
			j := runAtRef(t, published, values{"action_ref": "v1.2.3"})
			j.want(true, values{"exit-status": ""}, "does not have the checksum")
			if strings.Contains(j.log, releaseSays) {
				t.Error("the program was run")
			}
		})
	}
}

func TestWithoutAReleaseTheProgramIsBuilt(t *testing.T) {
	withoutSums := release(t)
	withoutSums.Remove(releaseDir + "SHA256SUMS")
	built := values{"objects": "1"}
	runAtRef(t, release(t), values{"action_ref": "main"}).want(false, built)
	runAtRef(t, release(t), values{"action_ref": "v1.2.4"}).want(false, built, "built from source")
	runAtRef(t, withoutSums, values{"action_ref": "v1.2.3"}).want(false, built, "built from source")
}

func TestTheJobKeepsItsOwnGo(t *testing.T) {
	withEmptyCache(t)
	old := t.TempDir()
	writeProgram(t, filepath.Join(old, "go"), "echo go1.19")
	t.Setenv("PATH", old+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("GOTOOLCHAIN", "path")
	j := runJob(t, store("urn:x:1").TempDir(t), schedule, nil)
	j.want(false, values{"objects": "1"})
	if want := "GOTOOLCHAIN=path\n" + old + "\n"; !j.setUpGo || j.exported != want {
		t.Errorf("set up Go: %v, exported %q, want %q", j.setUpGo, j.exported, want)
	}
}
