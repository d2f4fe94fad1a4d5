package main

import (
	"fmt"
	"io"
	"log/slog"
	"sync"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

// progressBar shows the objects, the bytes and the rate so far. The total is not
// known before the end. A nil progressBar shows nothing.
type progressBar struct {
	mu    sync.Mutex
	out   io.Writer
	bar   *progressbar.ProgressBar
	drawn bool
	// midLine is true while the report has left a line unfinished.
	midLine bool
}

func newProgressBar(cmd *cobra.Command, show when, quiet bool) *progressBar {
	out := cmd.ErrOrStderr()
	logging := debuglog.From(cmd.Context()).Enabled(cmd.Context(), slog.LevelDebug)
	if !show.holdsFor(out) || show == "auto" && (quiet || logging) {
		return nil
	}
	return &progressBar{out: out}
}

func (p *progressBar) updater() func(lint.Progress) {
	if p == nil {
		return nil
	}
	return p.update
}

func (p *progressBar) update(progress lint.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.midLine {
		return
	}
	if p.bar == nil {
		const braille = 14
		p.bar = progressbar.NewOptions64(-1,
			progressbar.OptionSetWriter(p.out),
			progressbar.OptionSpinnerType(braille), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionShowBytes(true), progressbar.OptionShowCount(),
			progressbar.OptionShowTotalBytes(false), progressbar.OptionUseIECUnits(true))
	}
	p.bar.Describe(fmt.Sprintf("%s objects checked", humanize.Comma(int64(progress.Objects))))
	_ = p.bar.Set64(progress.BytesRead) // a bar that cannot be drawn is no reason to stop
	p.drawn = true
}

func (p *progressBar) clear() {
	if p != nil {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.erase()
	}
}

func (p *progressBar) erase() {
	if p.drawn {
		_ = p.bar.Clear()
		p.drawn = false
	}
}

// erasingWriter returns a writer that erases the bar before each write to out, if both are on one screen.
func (p *progressBar) erasingWriter(out io.Writer, sharesScreen bool) io.Writer {
	if p == nil || !sharesScreen {
		return out
	}
	return barEraser{p, out}
}

type barEraser struct {
	*progressBar
	to io.Writer
}

func (b barEraser) Write(text []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
	if len(text) > 0 {
		b.midLine = text[len(text)-1] != '\n'
	}
	return b.to.Write(text)
}
