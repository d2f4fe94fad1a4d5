// Package platforms_test checks that the program and its tests would compile for macOS and Windows.
// Type-checking takes seconds, where compiling all the dependencies for one more platform takes minutes.
package platforms_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// typeErrors returns the errors in the packages of the module in dir, as built for a platform such as "darwin/arm64".
func typeErrors(t *testing.T, dir, platform string) (errs []packages.Error) {
	t.Helper()
	system, processor, _ := strings.Cut(platform, "/")
	loaded, err := packages.Load(&packages.Config{
		Mode:  packages.NeedName | packages.NeedImports | packages.NeedDeps | packages.NeedTypes,
		Dir:   dir,
		Env:   append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0"),
		Tests: true,
		ParseFile: func(files *token.FileSet, name string, source []byte) (*ast.File, error) {
			file, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
			if err == nil && !strings.HasPrefix(name, dir) {
				dropFunctionBodies(file)
			}
			return file, err
		},
	}, "./...")
	if err != nil || len(loaded) == 0 {
		t.Fatalf("loaded %d packages: %v", len(loaded), err)
	}
	for _, p := range loaded {
		if !strings.HasSuffix(p.ID, ".test") { // the generated main function of a test lies outside dir
			errs = append(errs, p.Errors...)
		}
	}
	return errs
}

// dropFunctionBodies leaves the declarations, which are all that we need of a dependency.
func dropFunctionBodies(file *ast.File) {
	for _, declaration := range file.Decls {
		if function, ok := declaration.(*ast.FuncDecl); ok {
			function.Body = nil
		}
	}
}

func TestOtherPlatforms(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(400))
	module, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	// One processor for each system will do, since the Linux build is compiled for both.
	for _, platform := range []string{"darwin/arm64", "windows/amd64"} {
		for _, err := range typeErrors(t, module, platform) {
			t.Errorf("%s: %v", platform, err)
		}
	}
}

func TestACallThatOnlyLinuxHasIsFound(t *testing.T) {
	module, err := filepath.Abs("testdata/linuxonly")
	if err != nil {
		t.Fatal(err)
	}
	if errs := typeErrors(t, module, "linux/amd64"); len(errs) != 0 {
		t.Errorf("on Linux: %v", errs)
	}
	if errs := typeErrors(t, module, "darwin/arm64"); len(errs) != 1 {
		t.Errorf("on macOS, want one error: %v", errs)
	}
}
