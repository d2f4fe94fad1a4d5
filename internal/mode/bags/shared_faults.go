package bags

import (
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/check"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// sharedFaults keeps one fault for all the versions that have it. The key of a bag's fault does not depend on the
// version, so equal keys mean the same fault.
type sharedFaults map[faultID]*sharedFault

type faultID struct {
	rule *rules.Rule
	key  string
}

type sharedFault struct {
	first    *check.Fault
	versions []ocfl.VersionName
}

// keepNew returns those of a version's faults that were not seen before.
func (s *sharedFaults) keepNew(version ocfl.VersionName, faults []*check.Fault) []*check.Fault {
	return slices.DeleteFunc(faults, func(fault *check.Fault) bool {
		id := faultID{fault.Rule, fault.Key}
		shared, seen := (*s)[id]
		switch {
		case !seen && *s == nil:
			*s = sharedFaults{id: {fault, []ocfl.VersionName{version}}}
		case !seen:
			(*s)[id] = &sharedFault{fault, []ocfl.VersionName{version}}
		case shared.versions[len(shared.versions)-1] != version:
			shared.versions = append(shared.versions, version)
		}
		return seen
	})
}

func (s *sharedFaults) nameVersions() {
	for _, shared := range *s {
		shared.first.Message = "in " + ocfl.DescribeVersions(shared.versions) + ", " + shared.first.Message
	}
}
