package ocfltest

import (
	"os"
	"os/exec"
	"testing"
)

// Need returns the path of an outside program. If it is missing the test is
// skipped, or fails when CI is "true", where a skip would go unseen.
func Need(tb testing.TB, program string) string {
	tb.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		if os.Getenv("CI") == "true" {
			tb.Fatalf("this test needs %s: %v", program, err)
		}
		tb.Skipf("this test needs %s: %v", program, err)
	}
	return path
}
