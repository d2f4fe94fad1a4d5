package target

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
)

func openSite(t *testing.T, address string) Site {
	t.Helper()
	volumes := &Volumes{S3: s3.Options{PathStyle: true}}
	t.Cleanup(volumes.Close)
	site, err := volumes.Open(t.Context(), address)
	if err != nil {
		t.Fatal(err)
	}
	return site
}

func TestOneDirectoryHasOneIdentity(t *testing.T) {
	t.Chdir(ocfltest.Tree{"store/file": "", "other/file": ""}.TempDir(t))
	before := openSite(t, "store")
	spellings := []string{"./store/", "other/../store"}
	if os.Symlink("store", "link") == nil {
		spellings = append(spellings, "link")
	}
	for _, spelling := range spellings {
		if !Same(before, openSite(t, spelling)) {
			t.Errorf("%s is taken for another directory", spelling)
		}
	}
	if Same(before, openSite(t, "other")) {
		t.Error("two directories are taken for one")
	}
	identity := before.Identity()
	if err := os.Rename("store", "renamed"); err != nil {
		t.Fatal(err)
	}
	if after := openSite(t, "renamed").Identity(); after != identity {
		t.Errorf("a rename turns %s into %s", identity, after)
	}
}

func TestIdentityInABucketIncludesTheServer(t *testing.T) {
	tree := ocfltest.Tree{"store/file": "x", "other/file": "x"}
	s3test.Start(t, tree)
	site := openSite(t, "s3://vault/store")
	if !Same(site, openSite(t, "s3://vault//other/../store/")) || Same(site, openSite(t, "s3://vault/other")) {
		t.Error("only the prefix must decide, however it is spelt")
	}
	s3test.Start(t, tree)
	if Same(site, openSite(t, "s3://vault/store")) {
		t.Error("a bucket of the same name on another server is taken for the same")
	}
	if path, onDisk := site.DiskPath(); onDisk {
		t.Errorf("a bucket has the path %s", path)
	}
}

func TestDiskPath(t *testing.T) {
	top := ocfltest.Tree{"store/file": "text"}.TempDir(t)
	path, onDisk := openSite(t, filepath.Join(top, "store")).Down("file").DiskPath()
	if data, err := os.ReadFile(path); !onDisk || string(data) != "text" {
		t.Errorf("%s gives %q, %v", path, data, err)
	}
}
