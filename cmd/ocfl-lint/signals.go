package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

// interruption is the cause of a context that a signal ended.
type interruption struct{ syscall.Signal }

func (i interruption) Error() string { return i.String() }

func (i interruption) status() exitStatus { return exitStatus(128 + int(i.Signal)) }

// onInterrupt returns a context that is cancelled by the first signal, so that the reports
// are still written. A second signal ends the process at once.
func onInterrupt(parent context.Context) (ctx context.Context, stop func()) {
	// This turns a closed pipe into a write error, so that the report files are still written.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	ctx, cancel := context.WithCancelCause(parent)
	signals := make(chan os.Signal, 1)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		defer signal.Stop(signals)
		select {
		case received := <-signals:
			cancel(interruption{received.(syscall.Signal)})
		case <-ctx.Done():
		}
	}()
	return ctx, func() { cancel(nil) }
}

// closedPipe is the interruption when the reader of standard output has gone, as in "ocfl-lint | head".
var closedPipe = interruption{syscall.SIGPIPE}

// isClosedStdout reports whether err comes from a write to standard output that has no reader any more.
func isClosedStdout(err error) bool {
	write, isPathError := errors.AsType[*fs.PathError](err)
	if !isPathError || write.Path != os.Stdout.Name() {
		return false
	}
	if runtime.GOOS == "windows" {
		const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
		return errors.Is(err, brokenPipe) || errors.Is(err, noData)
	}
	return errors.Is(err, syscall.EPIPE)
}
