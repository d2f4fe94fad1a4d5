package gittest

import (
	"bytes"
	"fmt"
	"os/exec"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
)

// Import makes a first commit of very many files, and an index to match, far
// sooner than Commit would. It writes none of them to the work tree.
func (r *Repo) Import(files ocfltest.Tree) {
	r.tb.Helper()
	stream := []byte("commit refs/heads/main\ncommitter Ingest service <ingest@example.org> 0 +0000\ndata 0\n")
	for _, name := range files.Paths() {
		stream = fmt.Appendf(stream, "M 100644 inline %s\ndata %d\n%s\n", name, len(files[name]), files[name])
	}
	cmd := exec.Command("git", "-c", "pack.compression=1", "fast-import", "--quiet", "--depth=0")
	cmd.Dir, cmd.Stdin = r.Dir, bytes.NewReader(stream)
	if out, err := cmd.CombinedOutput(); err != nil {
		r.tb.Fatalf("git fast-import: %v\n%s", err, out)
	}
	r.Git("read-tree", "main")
}
