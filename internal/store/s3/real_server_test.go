//go:build realserver

package s3_test

import (
	"archive/zip"
	"fmt"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// serve starts rclone on loopback, with each directory in top as a bucket. It checks signatures.
func serve(t *testing.T, top string) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address := listener.Addr().String()
	listener.Close()
	s3test.Isolate(t, "http://"+address)
	server := exec.CommandContext(t.Context(), ocfltest.Need(t, "rclone"), "serve", "s3", top, "--addr", address,
		"--auth-key", "tester,"+s3test.Secret, "--read-only", "--config", os.DevNull, "--cache-dir", t.TempDir())
	server.Stderr = t.Output()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() }) // the end of the test's context has killed it
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if connection, err := net.Dial("tcp", address); err == nil {
			connection.Close()
			return
		}
	}
	t.Fatal("rclone does not listen")
}

// check returns a line for each finding, with the start of its address cut off, and then the counts.
func check(t *testing.T, address, start string) (lines []string) {
	t.Helper()
	options := lint.Options{Paths: []string{strings.ReplaceAll(address, "@", start)}, S3PathStyle: true, Archives: true}
	summary, err := lint.Run(t.Context(), options, func(f rules.Finding) error {
		lines = append(lines, f.Code+" "+strings.ReplaceAll(f.Path, start, ""))
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return append(lines, fmt.Sprint(summary.Objects, summary.FilesVerified, summary.BytesVerified))
}

func TestRealServerGivesTheFindingsOfADisk(t *testing.T) {
	objects := []ocfltest.Object{ocfltest.NewObject("urn:large", ocfltest.Change{
		"several ranges": strings.Repeat("0123456789", 2<<20), "empty": "", "a+b &%41 é/日本": "odd name",
	})}
	for i := range 250 { // more than one page of keys
		objects = append(objects, ocfltest.NewObject(fmt.Sprint("urn:", i), ocfltest.Change{"a.txt": "alpha"}))
	}
	damaged := ocfltest.ObjectPath("urn:7")
	root, small := ocfltest.Root(objects...), ocfltest.Root(objects[1:9]...)
	root[damaged+"/v1/content/a.txt"], small[damaged+"/v1/content/a.txt"] = "alphA", "alphA"
	tree := ocfltest.Tree{
		"vault/shelf/a.zip":               string(archivetest.Zip(t, small, zip.Deflate)),
		"vault/shelf/b.tgz":               string(archivetest.Gzip(t, archivetest.Tar(t, small))),
		"vault/archive/1750000000001.tar": string(archivetest.Tar(t, small)),
	}
	tree.Add("vault/store", root)
	tree.Add("vault/staging/1750000000002/"+ocfltest.ObjectPath("urn:20"), objects[21].Tree())
	top := tree.TempDir(t)
	serve(t, top)

	for _, address := range []string{"@store", "@store/" + damaged, "@shelf", "@shelf/a.zip",
		"layers:@staging,@archive"} {
		got, want := check(t, address, "s3://vault/"), check(t, address, top+"/vault/")
		if !slices.Equal(got, want) || !strings.HasPrefix(got[0], "E092 ") {
			t.Errorf("%s gives\n%q, and on disk\n%q", address, got, want)
		}
	}

	t.Setenv("AWS_SECRET_ACCESS_KEY", "wrong")
	_, err := lint.Run(t.Context(), lint.Options{Paths: []string{"s3://vault/store"}, S3PathStyle: true}, nil)
	if err == nil || !strings.Contains(err.Error(), "the secret key does not match") {
		t.Errorf("a wrong key gives %v", err)
	}
}
