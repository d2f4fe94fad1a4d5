package git

import (
	"errors"
	"strings"
	"sync"
)

// submodules opens the submodules of a repository as they are needed.
type submodules struct {
	parent *Repo

	mutex sync.Mutex
	// opened has a key for each path in .gitmodules, once that has been read.
	opened map[string]*Repo
}

// at returns nil if no submodule is checked out at path. A repository that was
// added by accident is none: .gitmodules does not name it, so no clone gets it.
func (s *submodules) at(path string) (*Repo, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.opened == nil {
		if err := s.readPaths(); err != nil {
			return nil, err
		}
	}
	sub, named := s.opened[path]
	if sub != nil || !named || !s.parent.InWorkTree(path+"/.git") {
		return sub, nil
	}
	git := program{s.parent.ctx, resolve(s.parent.Top, path), without(s.parent.env, hookVariables...)}
	found, err := locate(git)
	if err != nil || found.top != git.dir {
		return nil, err
	}
	if sub, err = open(git.ctx, found); err == nil {
		s.opened[path] = sub
	}
	return sub, err
}

// holding is like at, but also returns nil if the submodule lacks the commit.
func (s *submodules) holding(path, commit string) (*Repo, error) {
	sub, err := s.at(path)
	if sub == nil {
		return nil, err
	}
	switch _, err := sub.objects.size(commit); {
	case errors.Is(err, errNotInClone):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return sub, nil
}

func (s *submodules) readPaths() error {
	paths := map[string]*Repo{}
	source := "--file=.gitmodules"
	if !s.parent.InWorkTree(".gitmodules") { // a sparse checkout may leave it out
		source = "--blob=:.gitmodules"
	}
	err := s.parent.records(nil, func(record string) {
		_, path, _ := strings.Cut(record, "\n")
		paths[path] = nil
	}, "config", source, "-z", "--get-regexp", `^submodule\..*\.path$`)
	if err != nil && !saidNo(err) {
		return err
	}
	s.opened = paths
	return nil
}

func (s *submodules) close() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, sub := range s.opened {
		if sub != nil {
			sub.Close()
		}
	}
}
