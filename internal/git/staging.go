package git

import "slices"

// staging is how the index differs from HEAD.
type staging struct {
	differences []difference
	// announced holds the paths added with "git add -N", which are in no commit.
	announced map[string]bool
}

// compareStaged asks twice only if an empty file seems staged. Git lists an
// announced file as one, and tells them apart only by leaving it out on request.
func (r *Repo) compareStaged() (*staging, error) {
	base, born, err := r.commit("HEAD")
	if err == nil && !born {
		base, err = r.emptyTree()
	}
	if err != nil {
		return nil, err
	}
	s := staging{announced: map[string]bool{}}
	s.differences, err = r.compare("diff-index", "--cached", "--ita-visible-in-index", base)
	for _, d := range s.differences {
		if slices.Contains(emptyBlobs, d.after.id) {
			s.announced[d.path] = true
		}
	}
	if len(s.announced) == 0 || err != nil {
		return &s, err
	}
	s.differences, err = r.compareIndex(base)
	for _, d := range s.differences {
		if delete(s.announced, d.path); d.after.mode == modeAbsent && !d.conflict {
			s.announced[d.path] = true
		}
	}
	return &s, err
}

// The ids of the empty file, with SHA-1 and with SHA-256.
var emptyBlobs = []string{
	"e69de29bb2d1d6434b8b29ae775ad8c2e48c5391",
	"473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813",
}
