package git

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strconv"
	"strings"
	"sync"
)

var errNotInClone = errors.New("git does not have it: the clone is damaged, " +
	"or it is a partial clone and GIT_NO_LAZY_FETCH=0 would let git fetch it")

// pipePool holds the idle processes of one mode of git cat-file.
type pipePool struct {
	git  program
	mode string

	mutex  sync.Mutex
	idle   []*pipe
	closed bool
}

// request returns a pipe that has just given the size of an object.
func (pool *pipePool) request(id string) (*pipe, int64, error) {
	if err := pool.git.ctx.Err(); err != nil { // an idle process may outlive it for a moment
		return nil, 0, err
	}
	p, err := pool.acquire()
	if err != nil {
		return nil, 0, err
	}
	if _, err := io.WriteString(p.in, id+"\n"); err != nil {
		return nil, 0, p.broken()
	}
	header, err := p.out.ReadString('\n')
	if err != nil {
		return nil, 0, p.broken()
	}
	// The header ends with the size, or with the word "missing".
	size, err := strconv.ParseInt(strings.TrimSpace(header[strings.LastIndexByte(header, ' ')+1:]), 10, 64)
	if err != nil {
		pool.release(p)
		return nil, 0, errNotInClone
	}
	return p, size, nil
}

func (pool *pipePool) acquire() (*pipe, error) {
	pool.mutex.Lock()
	if last := len(pool.idle) - 1; last >= 0 {
		defer pool.mutex.Unlock()
		p := pool.idle[last]
		pool.idle = pool.idle[:last]
		return p, nil
	}
	pool.mutex.Unlock()
	return startPipe(pool.git, pool.mode)
}

func (pool *pipePool) release(p *pipe) {
	pool.mutex.Lock()
	defer pool.mutex.Unlock()
	if pool.closed {
		_ = p.end() // it has given all that was asked of it
	} else {
		pool.idle = append(pool.idle, p)
	}
}

func (pool *pipePool) close() {
	pool.mutex.Lock()
	defer pool.mutex.Unlock()
	for _, p := range pool.idle {
		_ = p.end() // it is idle, so no answer is lost
	}
	pool.idle, pool.closed = nil, true
}

// pipe is a running git cat-file.
type pipe struct {
	git    program
	cmd    *exec.Cmd
	in     io.WriteCloser
	stdout io.Closer
	out    *bufio.Reader
	stderr *bytes.Buffer
}

func startPipe(git program, mode string) (*pipe, error) {
	// With these, git streams a large blob and maps only a part of each pack.
	cmd, stderr := git.command("-c", "core.bigFileThreshold=1m", "-c", "core.packedGitWindowSize=8m",
		"-c", "core.packedGitLimit=32m", "-c", "core.deltaBaseCacheLimit=16m", "cat-file", mode)
	in, err := cmd.StdinPipe()
	if err != nil {
		return nil, git.explain(err, stderr)
	}
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		in.Close()
		return nil, git.explain(err, stderr)
	}
	return &pipe{git, cmd, in, out, bufio.NewReaderSize(out, 16<<10), stderr}, nil
}

// end stops git, whether it is waiting to read or to write.
func (p *pipe) end() error {
	p.in.Close()
	p.stdout.Close()
	return p.git.explain(p.cmd.Wait(), p.stderr)
}

// broken ends a pipe that stopped answering, and says why it did.
func (p *pipe) broken() error {
	if err := p.end(); err != nil {
		return err
	}
	return fmt.Errorf("git stopped answering: %w", io.ErrUnexpectedEOF)
}
