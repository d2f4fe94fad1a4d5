package main

import (
	"fmt"
	"io"
	"sync"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"

	"github.com/ocfl-lint/ocfl-lint/lint"
)

// progressBar shows the objects, the bytes and the rate so far. The total is not
// known before the end. Its methods take nil for no bar.
type progressBar struct {
	mu    sync.Mutex
	out   io.Writer
	bar   *progressbar.ProgressBar
	drawn bool
	// midLine is true while the report has left a line unfinished.
	midLine bool
}

func newProgressBar(out io.Writer, show when, quiet bool) *progressBar {
	if !show.holdsFor(out) || quiet && show == "auto" {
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
			progressbar.OptionSetWriter(p.out), progressbar.OptionSpinnerType(braille), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionShowBytes(true), progressbar.OptionShowCount(), progressbar.OptionShowTotalBytes(false), progressbar.OptionUseIECUnits(true))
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

// beside returns a writer that takes the bar off the screen before it writes there.
func (p *progressBar) beside(out io.Writer, sharesScreen bool) io.Writer {
	if p == nil || !sharesScreen {
		return out
	}
	return besideBar{p, out}
}

type besideBar struct {
	*progressBar
	to io.Writer
}

func (b besideBar) Write(text []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.erase()
	if len(text) > 0 {
		b.midLine = text[len(text)-1] != '\n'
	}
	return b.to.Write(text)
}
