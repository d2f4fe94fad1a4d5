package cause

import (
	"bytes"
	"regexp"
	"sync"
)

var lfsPointer = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^version (https://(git-lfs|hawser)\.github\.com/spec/v1|` +
		`http://git-media\.io/v/2)\r?\n` +
		`(ext-.*\n)*oid sha256:[0-9a-f]{64}\r?\nsize \d+\r?\n?$`)
})

// IsLFSPointer reports whether a whole file is what Git LFS stores in place of content.
func IsLFSPointer(data []byte) bool {
	const longest = 1024
	return len(data) < longest && bytes.HasPrefix(data, []byte("version http")) && lfsPointer().Match(data)
}
