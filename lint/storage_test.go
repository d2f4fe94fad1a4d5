package lint_test

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

const bucketURL = "s3://" + s3test.Bucket

// inBucket names a prefix on the server of [s3test.Start].
func inBucket(prefix string) lint.Options {
	return lint.Options{Paths: []string{bucketURL + "/" + prefix}, S3PathStyle: true}
}

func TestFixturesAgreeOnEveryStorage(t *testing.T) {
	if testing.Short() {
		t.Skip("it checks each fixture six times")
	}
	for _, kind := range []string{"valid", "invalid"} {
		t.Run(kind, func(t *testing.T) {
			server := s3test.Start(t, nil)
			server.Inject(s3test.ShortPages(9))
			eachFixture(t, kind, func(t *testing.T, name string) {
				t.Helper()
				if info, err := os.Stat(name); err != nil || !info.IsDir() {
					t.Skip("a lone file is found in no archive")
				}
				if name == "dft-012-other-name" {
					t.Skip("the top of an archive has no name")
				}
				want, tree, keys := run(t, paths(name)), ocfltest.Read(t, name), ocfltest.Tree{}
				keys.Add(name, tree)
				server.Put(keys)
				sameAsOnDisk(t, run(t, inBucket(name)), want)
				for file, pack := range archivetest.Kinds {
					sameAsOnDisk(t, run(t, paths(archivetest.Save(t, name+filepath.Ext(file), pack(t, tree)))), want)
				}
			})
		})
	}
}

// sameAsOnDisk compares the summary and all of each finding, the fingerprint too, but for where the store lies.
func sameAsOnDisk(t *testing.T, got, want result) {
	t.Helper()
	place := got.Paths[0]
	for i := range got.findings {
		f := &got.findings[i]
		for _, path := range []*string{&f.Path, &f.ObjectPath, &f.Anchor} {
			*path = strings.Replace(*path, place, want.Paths[0], 1)
		}
	}
	if !reflect.DeepEqual(got.findings, want.findings) {
		t.Errorf("%s gives:\n%s\nand the disk:\n%s", place, got, want)
	}
	got.Paths, got.Requests, got.Started, got.Elapsed = want.Paths, want.Requests, want.Started, want.Elapsed
	if !reflect.DeepEqual(got.Summary, want.Summary) {
		t.Errorf("%s gives %+v, and the disk %+v", place, got.Summary, want.Summary)
	}
}
