package bags_test

import (
	"errors"
	"fmt"
	"path"
	"strings"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// Package rules/bag has the table tests of the findings.

func BenchmarkBags(b *testing.B) {
	for _, shape := range []struct{ objects, files int }{{300, 10}, {1, 5000}} {
		dir := rootOfBags(shape.objects, shape.files).TempDir(b)
		for _, bags := range []bool{false, true} {
			b.Run(fmt.Sprintf("objects=%d/files=%d/bags=%v", shape.objects, shape.files, bags), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := lint.Run(b.Context(), lint.Options{Paths: []string{dir}, Bags: bags},
						refuse); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func refuse(f rules.Finding) error { return errors.New(f.Message) }

// rootOfBags has bags in the inventory's algorithm, with files of 4 KiB.
func rootOfBags(objects, files int) ocfltest.Tree {
	payload := ocfltest.Tree{}
	for i := range files {
		payload[path.Join(fmt.Sprint(i%50), fmt.Sprint(i))] = strings.Repeat(fmt.Sprintf("%8d", i), 512)
	}
	all := make([]ocfltest.Object, objects)
	for i := range all {
		all[i] = ocfltest.StatesOf(fmt.Sprint("urn:example:", i), ocfltest.Bag(payload, "sha512"))
	}
	return ocfltest.Root(all...)
}
