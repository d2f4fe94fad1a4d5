package report

import (
	"github.com/fatih/color"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// style marks up text for a terminal.
type style func(string) string

// palette holds the styles of the text format. Colour never carries meaning alone.
type palette struct{ bad, doubtful, neutral, good, heading, strong, faint, hint style }

var plain = newPalette(false)

func unstyled(s string) string { return s }

func newPalette(colored bool) palette {
	with := func(attributes ...color.Attribute) style {
		if !colored {
			return unstyled
		}
		c := color.New(attributes...)
		c.EnableColor() // The library would otherwise go by standard output, whatever the writer.
		return func(s string) string { return c.Sprint(s) }
	}
	return palette{
		bad:      with(color.FgRed, color.Bold),
		doubtful: with(color.FgYellow, color.Bold),
		neutral:  with(color.FgBlue, color.Bold),
		good:     with(color.FgGreen, color.Bold),
		heading:  with(color.Bold, color.Underline),
		strong:   with(color.Bold),
		faint:    with(color.Faint),
		hint:     with(color.FgCyan),
	}
}

func (p palette) severity(s rules.Severity) style {
	switch s {
	case rules.Error:
		return p.bad
	case rules.Warning:
		return p.doubtful
	default:
		return p.neutral
	}
}

func (p palette) tone(t tone) style {
	switch t {
	case bad:
		return p.bad
	case doubtful:
		return p.doubtful
	case good:
		return p.good
	default:
		return unstyled
	}
}
