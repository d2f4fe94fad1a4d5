package main

import (
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// BenchmarkStaged runs the command on a repository with 280,000 files in 20,000
// objects. The change adds a version, or an object whose id must be sought among
// the others. Each run is paired with git's own listing of the index and of the change.
func BenchmarkStaged(b *testing.B) {
	versions := func(id string) []ocfltest.Change {
		return []ocfltest.Change{
			{"a": id + "a", "b": id + "b", "c": id + "c", "d": id + "d"},
			{"e": id + "e", "f": id + "f", "empty": ""},
			{"g": id + "g"},
		}
	}
	objects := make([]ocfltest.Object, 20_000)
	for i := range objects {
		id := fmt.Sprint("urn:example:", i)
		objects[i] = ocfltest.NewObject(id, versions(id)[:2]...)
	}
	files := ocfltest.Tree{".gitattributes": "store/** -text\n"}
	files.Add("store", ocfltest.Root(objects...))
	repo := gittest.New(b)
	repo.Import(files)

	repo.Git("checkout", "--", ".gitattributes")
	for name, id := range map[string]string{"version": "urn:example:0", "object": "urn:example:new"} {
		changed := "store/" + ocfltest.ObjectPath(id)
		ocfltest.NewObject(id, versions(id)...).Tree().Write(b, repo.Path(changed))
		repo.Git("read-tree", "main")
		repo.Git("add", changed)
		b.Run(name, func(b *testing.B) { benchmarkStaged(b, repo) })
	}
}

func benchmarkStaged(b *testing.B, repo *gittest.Repo) {
	b.Helper()
	var listing, checking time.Duration
	for b.Loop() {
		started := time.Now()
		for _, args := range [][]string{{"ls-files", "--stage", "-z"}, {"diff", "--cached", "--name-status", "-z"}} {
			cmd := exec.Command("git", args...)
			cmd.Dir, cmd.Stdout = repo.Dir, io.Discard
			if err := cmd.Run(); err != nil {
				b.Fatal(err)
			}
		}
		listed := time.Now()
		if r := runCommand(b, repo.Dir, "--staged"); r.status != 0 || !strings.Contains(r.stdout, "1 object,") {
			b.Fatalf("%+v", r)
		}
		listing, checking = listing+listed.Sub(started), checking+time.Since(listed)
	}
	b.ReportMetric(float64(checking)/float64(b.N), "ns/op")
	b.ReportMetric(listing.Seconds()/float64(b.N), "git-s/op")
	b.ReportMetric((checking-listing).Seconds()/float64(b.N), "beyond-git-s/op")
}
