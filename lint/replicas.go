package lint

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/target"
)

// configuredReplicas returns the config's replicas, if they are copies of what the run checks.
// They are not for a run over git's changes, since a new commit is always ahead of them.
func (o *Options) configuredReplicas() ([]string, error) {
	if len(o.config.Replicas) == 0 || o.usesGit() {
		return nil, nil
	}
	replicas, err := o.config.ReplicaAddresses()
	isOtherStore := func(path string) bool {
		return len(o.config.Paths) > 0 && !o.config.Includes(path) ||
			slices.ContainsFunc(replicas, func(replica string) bool { return target.Contains(replica, path) })
	}
	if slices.ContainsFunc(o.Paths, isOtherStore) {
		return nil, err
	}
	return replicas, err
}

// addresses returns those of all copies that the run reads.
func (o *Options) addresses() []string { return slices.Concat(o.Paths, o.Replicas) }
