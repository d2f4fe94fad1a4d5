package main

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/report"
)

func BenchmarkBucketOfSmallObjects(b *testing.B) {
	server := s3test.Start(b, storeOfSize(2000, 3, 1<<10))
	server.Inject(s3test.Delay(20 * time.Millisecond))
	summary := measureStorage(b, "s3://"+s3test.Bucket, "--s3-path-style")
	listings := 0
	for _, request := range server.Drain() {
		if request.Key == "" {
			listings++
		}
	}
	b.ReportMetric(float64(summary.Requests), "requests")
	b.ReportMetric(float64(listings/b.N), "listings")
	b.ReportMetric(float64(summary.Requests)*float64(b.N)/b.Elapsed().Seconds(), "requests/s")
}

func BenchmarkBucketWithALargeFile(b *testing.B) {
	s3test.Start(b, storeOfSize(1, 1, 1<<30)).Inject(s3test.Delay(20 * time.Millisecond))
	b.SetBytes(1 << 30)
	measureStorage(b, "s3://"+s3test.Bucket, "--s3-path-style")
}

// BenchmarkArchives checks each store on disk too, for comparison.
func BenchmarkArchives(b *testing.B) {
	for _, shape := range []struct {
		name                 string
		objects, files, size int
	}{
		{"small-objects", 2000, 3, 1 << 10},
		{"large-files", 8, 8, 8 << 20},
		{"100000-entries", 100, 1000, 100},
	} {
		b.Run(shape.name, func(b *testing.B) {
			tree := storeOfSize(shape.objects, shape.files, shape.size)
			b.Run("disk", func(b *testing.B) { measureStorage(b, tree.TempDir(b)) })
			b.Run("zip", func(b *testing.B) {
				measureStorage(b, archivetest.Save(b, "a.zip", archivetest.Zip(b, tree, zip.Store)))
			})
			b.Run("tar", func(b *testing.B) {
				measureStorage(b, archivetest.Save(b, "a.tar", archivetest.Tar(b, tree)))
			})
		})
	}
}

func storeOfSize(objects, files, size int) ocfltest.Tree {
	var all []ocfltest.Object
	for object := range objects {
		change := ocfltest.Change{}
		for file := range files {
			name := fmt.Sprintf("file-%04d.dat", file)
			change[name] = name + strings.Repeat("x", size-len(name))
		}
		all = append(all, ocfltest.NewObject(fmt.Sprint("urn:example:", object), change))
	}
	return ocfltest.Root(all...)
}

// measureStorage runs the command on a sound store, and reports its peak memory.
func measureStorage(b *testing.B, args ...string) report.Summary {
	b.Helper()
	var result struct{ Summary report.Summary }
	var peak int
	for b.Loop() {
		var stdout bytes.Buffer
		cmd := command(b, ".", append(args, "--format", "json")...)
		cmd.Stdout = &stdout
		if err := cmd.Start(); err != nil {
			b.Fatal(err)
		}
		watched := make(chan int)
		go func() { watched <- watchPeakKiB(cmd.Process.Pid) }()
		if err := errors.Join(cmd.Wait(), json.Unmarshal(stdout.Bytes(), &result)); err != nil ||
			result.Summary.FilesVerified == 0 {
			b.Fatalf("%v: %.500s", err, &stdout)
		}
		peak = max(peak, <-watched)
	}
	b.ReportMetric(float64(peak)/1024, "peak-MiB")
	return result.Summary
}

// watchPeakKiB polls until the process ends. The figure that wait gives would
// include the memory of the parent, which holds the whole store.
func watchPeakKiB(pid int) (peak int) {
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
		_, figure, _ := strings.Cut(string(status), "VmHWM:")
		if _, err := fmt.Sscan(figure, &peak); err != nil {
			return peak
		}
		time.Sleep(2 * time.Millisecond)
	}
}
