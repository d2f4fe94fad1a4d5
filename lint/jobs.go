package lint

import (
	"runtime"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/disk"
)

const maxJobs = 4096

// jobs is generous, since the vector lanes need many streams, and a server needs many requests.
func (o *Options) jobs() int {
	const perProcessor, most, leastForServer = 8, 128, 64
	if o.Jobs > 0 {
		return o.Jobs
	}
	jobs := min(perProcessor*runtime.GOMAXPROCS(0), most)
	if slices.ContainsFunc(o.addresses(), isOnServer) {
		return max(jobs, leastForServer)
	}
	return jobs
}

func isOnServer(address string) (found bool) {
	store.MapDiskPaths(address, func(path string) string {
		found = found || disk.IsOnNetwork(path)
		return path
	})
	return found || store.IsRemote(address)
}
