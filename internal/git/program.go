package git

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
)

// program runs git in one directory.
type program struct {
	ctx context.Context
	dir string
	env []string
}

// environment returns this process's variables, without those that would change the meaning of our arguments.
func environment() []string {
	// A partial clone would fetch what it lacks, and so write. The user may allow that.
	env := append([]string{"GIT_NO_LAZY_FETCH=1"}, os.Environ()...)
	env = without(env,
		"GIT_LITERAL_PATHSPECS", "GIT_GLOB_PATHSPECS", "GIT_NOGLOB_PATHSPECS", "GIT_ICASE_PATHSPECS", "GIT_FLUSH")
	return append(env,
		"GIT_OPTIONAL_LOCKS=0", "GIT_NO_REPLACE_OBJECTS=1", "GIT_TERMINAL_PROMPT=0", "GIT_ATTR_NOSYSTEM=1", "LC_ALL=C")
}

func without(env []string, names ...string) []string {
	return slices.DeleteFunc(slices.Clone(env), func(variable string) bool {
		name, _, _ := strings.Cut(variable, "=")
		return slices.Contains(names, name)
	})
}

// command also returns the buffer for git's standard error.
func (p program) command(args ...string) (*exec.Cmd, *bytes.Buffer) {
	// A file system monitor would start a daemon, or run a program of the repository's.
	cmd := exec.CommandContext(p.ctx, "git", append([]string{"-c", "core.fsmonitor="}, args...)...)
	debuglog.From(p.ctx).Debug("running git", "directory", p.dir, "arguments", args)
	var stderr bytes.Buffer
	cmd.Dir, cmd.Env, cmd.Stderr = p.dir, p.env, &stderr
	cmd.WaitDelay = time.Second // a filter that git started may hold the pipes open
	return cmd, &stderr
}

func (p program) output(args ...string) (string, error) {
	cmd, stderr := p.command(args...)
	out, err := cmd.Output()
	return string(out), p.explain(err, stderr)
}

// answer runs a command that prints one line, or exits with 1 to say that there is none.
func (p program) answer(args ...string) (line string, given bool, err error) {
	out, err := p.output(args...)
	switch {
	case saidNo(err):
		return "", false, nil
	case err != nil:
		return "", false, err
	}
	return strings.TrimSpace(out), true, nil
}

// longestRecord is far more than any path.
const longestRecord = 1 << 20

// records runs git with the input, each item ended by NUL, and passes on each
// record of an output in the same form.
func (p program) records(input []string, each func(record string), args ...string) error {
	return p.stream(input, func(record []byte) { each(string(record)) }, args...)
}

// stream is like records, but each record is valid only during the call.
func (p program) stream(input []string, each func(record []byte), args ...string) error {
	cmd, stderr := p.command(args...)
	if input != nil {
		cmd.Stdin = strings.NewReader(strings.Join(input, "\x00") + "\x00")
	}
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return p.explain(err, stderr)
	}
	scanner := bufio.NewScanner(stdout)
	scanner.Buffer(make([]byte, 64<<10), longestRecord)
	scanner.Split(splitAtNUL)
	for scanner.Scan() {
		each(scanner.Bytes())
	}
	_, _ = io.Copy(io.Discard, stdout) // lets git end if the scanner gave up
	if err := cmd.Wait(); err != nil {
		return p.explain(err, stderr)
	}
	return scanner.Err()
}

// groups is like records, for an output that gives each answer as size records.
func (p program) groups(input []string, size int, each func(group []string), args ...string) error {
	group := make([]string, 0, size)
	return p.records(input, func(record string) {
		if group = append(group, record); len(group) == size {
			each(group)
			group = group[:0]
		}
	}, args...)
}

func splitAtNUL(data []byte, atEOF bool) (advance int, token []byte, err error) {
	if end := bytes.IndexByte(data, 0); end >= 0 {
		return end + 1, data[:end], nil
	}
	if atEOF && len(data) > 0 {
		return 0, nil, errors.New("the output of git breaks off")
	}
	return 0, nil, nil
}

// failure is an error that git itself reported.
type failure struct {
	status  int
	message string
}

func (f *failure) Error() string { return "git failed: " + f.message }

// saidNo reports whether git gave status 1, its way to answer "none".
func saidNo(err error) bool {
	failed, ok := errors.AsType[*failure](err)
	return ok && failed.status == 1
}

// explain turns the end of a process into an error of one line.
func (p program) explain(err error, stderr *bytes.Buffer) error {
	exit, exited := errors.AsType[*exec.ExitError](err)
	switch {
	case err == nil:
		return nil
	case p.ctx.Err() != nil:
		return p.ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return errors.New("the git program is needed, and is not on PATH")
	case !exited:
		return fmt.Errorf("cannot run git: %w", err)
	}
	message := exit.Error()
	for line := range strings.Lines(stderr.String()) {
		level, reason, _ := strings.Cut(strings.TrimSpace(line), ": ")
		if level == "fatal" || level == "error" {
			message = reason
			break
		}
	}
	return &failure{exit.ExitCode(), message}
}
