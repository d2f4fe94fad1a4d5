package git

import "slices"

// staging is how the index differs from HEAD.
type staging struct {
	differences []difference
	// intended holds the paths added with "git add -N" (--intent-to-add), which a commit leaves out.
	intended map[string]bool
}

// compareStaged asks git a second time only if an empty file seems to be staged. Git lists a file from
// "git add -N" as an empty one, and the only way to tell them apart is to ask for a list without such files.
func (r *Repo) compareStaged() (*staging, error) {
	base, born, err := r.Commit("HEAD")
	if err == nil && !born {
		base, err = r.emptyTree()
	}
	if err != nil {
		return nil, err
	}
	s := staging{intended: map[string]bool{}}
	s.differences, err = r.compare("diff-index", "--cached", "--ita-visible-in-index", base)
	for _, d := range s.differences {
		if slices.Contains(emptyBlobs, d.after.id) {
			s.intended[d.path] = true
		}
	}
	if len(s.intended) == 0 || err != nil {
		return &s, err
	}
	s.differences, err = r.compareIndex(base)
	for _, d := range s.differences {
		if delete(s.intended, d.path); d.after.mode == modeAbsent && !d.conflict {
			s.intended[d.path] = true
		}
	}
	return &s, err
}

// The ids of the empty file, with SHA-1 and with SHA-256.
var emptyBlobs = []string{
	"e69de29bb2d1d6434b8b29ae775ad8c2e48c5391",
	"473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813",
}
