package lint_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ocfl-lint/ocfl-lint/lint"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

func ExampleRun() {
	options := lint.Options{Paths: []string{"../fixtures/invalid/e092-altered-file"}}
	summary, err := lint.Run(context.Background(), options, func(f rules.Finding) error {
		fmt.Println(f.Severity, f.Code, f.Path)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	// A store has passed only if the run is complete and has not failed.
	fmt.Println("passed:", summary.Complete && !summary.Failed)
	// Output:
	// error E092 ../fixtures/invalid/e092-altered-file/v1/content/letter.txt
	// passed: false
}
