package git

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
)

// location is where a repository is, and the environment that leads git to it.
type location struct {
	top, gitDir, commonDir string
	env                    []string
}

// Git sets these for a hook. They hold for the hook's repository only, and some
// only in the hook's first working directory.
var hookVariables = []string{"GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE"}

func discover(ctx context.Context, dir string) (location, error) {
	env := environment()
	plain := without(env, hookVariables...)
	found, err := locate(program{ctx: ctx, dir: dir, env: plain})
	if len(plain) == len(env) {
		return found, err
	}
	named, namedErr := locate(program{ctx: ctx, env: env})
	explicit := os.Getenv("GIT_WORK_TREE") != ""
	switch {
	case namedErr != nil:
		return found, err
	case err == nil && found.gitDir == named.gitDir && !explicit:
		// With GIT_DIR alone, git would take any working directory for the top.
	case err == nil && found.top != named.top && (!explicit || named.holds(found.top)):
		return found, nil // not the hook's repository: a submodule, perhaps
	default:
		found = named
		found.env = slices.Concat(plain, []string{"GIT_DIR=" + named.gitDir, "GIT_WORK_TREE=" + named.top})
	}
	if file := os.Getenv("GIT_INDEX_FILE"); file != "" {
		found.env = append(found.env, "GIT_INDEX_FILE="+file)
	}
	return found, nil
}

func (l location) holds(name string) bool {
	return slash.Within(filepath.ToSlash(l.top), filepath.ToSlash(name))
}

func locate(git program) (location, error) {
	out, err := git.output("rev-parse", "--show-toplevel", "--absolute-git-dir", "--git-common-dir")
	if failed, ok := errors.AsType[*failure](err); ok {
		dir := resolve(git.dir, ".")
		return location{}, fmt.Errorf("%s is not in a git work tree that can be used: %s", dir, failed.message)
	} else if err != nil {
		return location{}, err
	}
	lines := strings.Split(strings.TrimSuffix(out, "\n"), "\n")
	if len(lines) != 3 {
		return location{}, fmt.Errorf("cannot tell where the git work tree is from %q", out)
	}
	return location{
		top:       resolve(git.dir, lines[0]),
		gitDir:    resolve(git.dir, lines[1]),
		commonDir: resolve(git.dir, lines[2]),
		env:       git.env,
	}, nil
}

// resolve makes a path from dir absolute, and resolves its links.
func resolve(dir, name string) string {
	if !filepath.IsAbs(name) {
		dir, _ = filepath.Abs(dir) // without a working directory, git has failed already
		name = filepath.Join(resolveLinks(dir), name)
	}
	return resolveLinks(filepath.Clean(name))
}

// resolveLinks resolves as much of an absolute path as exists.
func resolveLinks(name string) string {
	resolved, err := filepath.EvalSymlinks(name)
	switch parent := filepath.Dir(name); {
	case err == nil:
		return resolved
	case parent == name:
		return name
	default:
		return filepath.Join(resolveLinks(parent), filepath.Base(name))
	}
}
