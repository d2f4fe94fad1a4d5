//go:build unix

package ocfltest

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
)

const nobody = 65534

// RerunUnprivileged is for a top-level test of file permissions, which do not
// bind root. As root it runs the test again as another user and returns true,
// upon which the caller returns.
func RerunUnprivileged(t *testing.T) bool {
	t.Helper()
	if os.Geteuid() != 0 {
		return false
	}
	// That user can reach neither the test binary nor anything under t.TempDir.
	home, err := os.MkdirTemp("", "unprivileged") //nolint:usetesting // see above
	check(err)
	defer os.RemoveAll(home)
	check(os.Chown(home, nobody, nobody))
	self, err := os.Executable()
	check(err)
	program, err := os.ReadFile(self)
	check(err)
	binary := filepath.Join(home, filepath.Base(self))
	check(os.WriteFile(binary, program, 0o700))
	check(os.Chown(binary, nobody, nobody))

	cmd := exec.CommandContext(t.Context(), binary, "-test.v", "-test.run=^"+regexp.QuoteMeta(t.Name())+"$")
	cmd.Dir = home
	cmd.Env = append(os.Environ(), "HOME="+home, "TMPDIR="+home, "GOTMPDIR="+home, "GOCOVERDIR="+home)
	cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	output, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(output), "--- PASS: "+t.Name()) {
		t.Errorf("as an ordinary user: %v\n%s", err, output)
	}
	return true
}

// Chmod sets the mode of a file or directory until the test ends.
func Chmod(t *testing.T, path string, mode fs.FileMode) {
	t.Helper()
	check(os.Chmod(path, mode))
	t.Cleanup(func() { check(os.Chmod(path, 0o700)) })
}
