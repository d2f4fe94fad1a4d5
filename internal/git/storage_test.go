package git_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/git"
	"github.com/ocfl-lint/ocfl-lint/internal/git/gittest"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
)

func headTree(repo *git.Repo) store.Dir {
	commit, _, _ := repo.Resolve("HEAD")
	return must(repo.Tree(commit))
}

func TestTheIndexIsStorage(t *testing.T) {
	storetest.Run(t, func(t *testing.T, tree files) store.Dir {
		t.Helper()
		r := gittest.New(t)
		r.Stage(tree)
		return must(open(t, r.Dir).Index())
	})
}

func TestAPackedSHA256CommitIsStorage(t *testing.T) {
	storetest.Run(t, func(t *testing.T, tree files) store.Dir {
		t.Helper()
		r := committed(t, tree, "--object-format=sha256")
		r.Git("repack", "-adq")
		return headTree(open(t, r.Dir))
	})
}

func TestTheIndexIsWhatWouldBeCommitted(t *testing.T) {
	for _, format := range []string{"sha1", "sha256"} {
		before := files{"edited": "1", "gone": "1", "kept": "", "readded": "1", "readded-empty": "", "emptied": "1"}
		r := committed(t, before, "--object-format="+format)
		r.Stage(files{"edited": "2", "new-empty": "", "emptied": ""})
		r.Git("rm", "--cached", "gone", "readded", "readded-empty")
		r.Write(files{"edited": "3", "untracked": "1", "dir/announced": "1"})
		r.Git("add", "-N", "dir", "readded", "readded-empty")
		repo := open(t, r.Dir)
		want := files{"edited": "2", "kept": "", "new-empty": "", "emptied": ""}
		wantContents(t, must(repo.Index()), want)
		wantChanges(t, must(repo.StagedChanges()),
			"M edited", "M emptied", "D gone", "A new-empty", "D readded", "D readded-empty")
		if !repo.InWorkTree("dir/announced") || repo.InWorkTree("nowhere") {
			t.Error("InWorkTree is wrong")
		}
		r.Git("commit", "-m", "Prove it")
		wantContents(t, headTree(repo), want)
	}
}

func TestALinkIsNotFollowed(t *testing.T) {
	r := gittest.New(t)
	if err := os.Symlink("dir", r.Path("link")); err != nil {
		t.Skip(err)
	}
	r.Commit(files{"dir/a": "1"})
	repo := open(t, r.Dir)
	for _, top := range []store.Dir{must(repo.Index()), headTree(repo)} {
		wantContents(t, top, files{"dir/a": "1", "link": "(link)"})
		for _, name := range []string{"link", "link/a"} {
			if _, err := top.Open(name); err == nil {
				t.Errorf("%s opens", name)
			}
		}
	}
}

func TestAFileInConflictCannotBeRead(t *testing.T) {
	r := committed(t, files{"both": "0", "calm": ""})
	r.Git("switch", "-c", "other")
	r.Commit(files{"both": "1"})
	r.Git("switch", "main")
	head := r.Commit(files{"both": "2"})
	if _, err := r.Try("merge", "other"); err == nil {
		t.Fatal("the merge has no conflict")
	}
	repo := open(t, r.Dir)
	wantContents(t, must(repo.Index()),
		files{"both": "(it has a merge conflict, so nothing is staged for it)", "calm": ""})
	wantChanges(t, must(repo.StagedChanges()), "M both")
	wantChanges(t, must(repo.ChangesSince(head)), "M both")
}

func noise(seed byte, size int) string {
	data := make([]byte, size)
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(data) // it cannot fail
	return string(data)
}

func TestLargeFilesCanBeReadInTurns(t *testing.T) {
	const count = 16
	tree := files{}
	for i := range count {
		tree[fmt.Sprint(i)] = noise(byte(i), 300<<10)
	}
	top := must(open(t, committed(t, tree).Dir).Index())
	var opened [count]store.File
	var got [count]bytes.Buffer
	for i := range count {
		opened[i] = must(top.Open(fmt.Sprint(i)))
	}
	for range 4 {
		for i, file := range opened {
			must(io.Copy(&got[i], io.LimitReader(file, 100<<10)))
		}
		abandoned := must(top.Open("0"))
		must(abandoned.Read(make([]byte, 10)))
		abandoned.Close()
	}
	for i, file := range opened {
		file.Close()
		if got[i].String() != tree[fmt.Sprint(i)] {
			t.Errorf("file %d has other bytes", i)
		}
	}
}

func TestADamagedRepositoryGivesErrorsAndNotOtherBytes(t *testing.T) {
	r := committed(t, files{"cut": noise(1, 2<<20), "cut-small": noise(2, 9000), "lost": "1", "sound": "2"})
	object := func(name string) string {
		id := r.Git("rev-parse", ":"+name)
		return ".git/objects/" + id[:2] + "/" + id[2:]
	}
	r.Remove(object("lost"))
	for _, name := range []string{object("cut"), object("cut-small")} {
		data := must(os.ReadFile(r.Path(name)))
		r.Remove(name)
		r.Write(files{name: string(data[:len(data)/2])})
	}
	top := must(open(t, r.Dir).Index())
	for _, name := range []string{"cut", "cut-small", "lost"} {
		if _, err := storetest.ReadFile(top, name); err == nil || errors.Is(err, fs.ErrNotExist) {
			t.Errorf("%s gives %v", name, err)
		}
	}
	if got, err := storetest.ReadFile(top, "sound"); got != "2" {
		t.Errorf("afterwards, a sound file gives %q, %v", got, err)
	}
}

func TestCancellingEndsARead(t *testing.T) {
	r := committed(t, files{"large": noise(1, 2<<20)})
	ctx, cancel := context.WithCancel(t.Context())
	repo := must(git.Open(ctx, r.Dir))
	defer repo.Close()
	file := must(must(repo.Index()).Open("large"))
	defer file.Close()
	cancel()
	// Git may have written all of it before it is ended.
	if data, err := io.ReadAll(file); !errors.Is(err, context.Canceled) && len(data) != 2<<20 {
		t.Errorf("got %d bytes, %v", len(data), err)
	}
	if _, _, err := repo.Resolve("HEAD"); !errors.Is(err, context.Canceled) {
		t.Errorf("a later call gives %v", err)
	}
}

func pointerTo(data string) string {
	return fmt.Sprintf("version https://git-lfs.github.com/spec/v1\noid sha256:%s\nsize %d\n",
		ocfltest.Digest("sha256", data), len(data))
}

func TestAPointerStandsForTheMatchingFileOnDisk(t *testing.T) {
	pointer := pointerTo("film")
	r := committed(t, files{"same": pointer, "edited": pointer, "longer": pointer, "gone": pointer, "pointer": pointer})
	r.Write(files{"same": "film", "edited": "firm", "longer": "films"})
	r.Remove("gone")
	top := must(open(t, r.Dir).Index())
	for name, want := range map[string]string{"same": "film", "longer": pointer, "gone": pointer, "pointer": pointer} {
		got, err := storetest.ReadFile(top, name)
		if got != want || err != nil || must(top.Stat(name)).Size != int64(len(want)) {
			t.Errorf("%s gives %q, %v", name, got, err)
		}
	}
	if _, err := storetest.ReadFile(top, "edited"); !errors.Is(err, store.ErrOffline) {
		t.Errorf("another file of the same size gives %v", err)
	}
}

func TestGitLFSKeepsEarlierContentAtHand(t *testing.T) {
	ocfltest.Need(t, "git-lfs")
	r := gittest.New(t)
	r.Git("lfs", "install", "--local")
	const attributes = "*.bin filter=lfs -text\n"
	r.Commit(files{".gitattributes": attributes, "a.bin": "committed"})
	r.Stage(files{"a.bin": "staged"})
	r.Write(files{"a.bin": "on disk"})
	if !strings.HasPrefix(r.Git("show", ":a.bin"), "version ") {
		t.Fatal("no pointer is staged")
	}
	repo := open(t, r.Dir)
	wantContents(t, must(repo.Index()), files{".gitattributes": attributes, "a.bin": "staged"})
	wantContents(t, headTree(repo), files{".gitattributes": attributes, "a.bin": "committed"})
}

func TestSubmodules(t *testing.T) {
	origin := committed(t, files{"a": "1", "dir/b": "1"})
	r := gittest.New(t)
	r.Git("submodule", "add", origin.Dir, "sub")
	r.Git("submodule", "add", origin.Dir, "absent")
	r.Git("clone", origin.Dir, "accident")
	first := r.Commit(nil)
	r.Git("submodule", "deinit", "absent")
	r.At("sub").Commit(files{"dir/b": "2"})
	r.Git("add", "sub")
	r.Write(files{"sub/c": "1"})

	repo := open(t, r.Dir)
	want := files{"sub/a": "1", "sub/dir/b": "1", "absent": "(empty directory)", "accident": "(empty directory)"}
	wantContents(t, headTree(repo), want)
	want["sub/dir/b"] = "2"
	wantContents(t, must(repo.Index()), want)
	wantChanges(t, must(repo.StagedChanges()), "M sub/dir/b")
	wantChanges(t, must(repo.ChangesSince(first)), "A sub/c", "M sub/dir/b")
}
