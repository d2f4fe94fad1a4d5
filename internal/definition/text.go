package definition

import (
	"iter"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"
)

// plainText is text as a reader sees it, with the place in the source of each byte.
type plainText struct {
	text    string
	offsets []int
}

// render returns the text of a paragraph or a heading, without its markup.
func render(block ast.Node, source []byte) plainText {
	var text []byte
	var offsets []int
	add := func(piece []byte, start int) {
		text = append(text, piece...)
		for i := range piece {
			offsets = append(offsets, min(start+i, len(source)))
		}
	}
	_ = ast.Walk(block, func(node ast.Node, entering bool) (ast.WalkStatus, error) { // the walker never fails
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.List:
			return ast.WalkSkipChildren, nil
		case *ast.AutoLink:
			add(node.Label(source), node.Pos())
		case *ast.Text:
			add(unescaped(node, source), node.Segment.Start)
			if node.SoftLineBreak() || node.HardLineBreak() {
				add([]byte{'\n'}, node.Segment.Stop)
			}
		}
		return ast.WalkContinue, nil
	})
	return plainText{string(text), offsets}
}

func unescaped(node *ast.Text, source []byte) []byte {
	written := node.Segment.Value(source)
	if node.IsRaw() {
		return written
	}
	return util.ResolveEntityNames(util.ResolveNumericReferences(util.UnescapePunctuations(written)))
}

func (p plainText) slice(from, to int) plainText {
	return plainText{p.text[from:to], p.offsets[from:to]}
}

func (p plainText) lines() []plainText {
	var lines []plainText
	start := 0
	for line := range strings.Lines(p.text) {
		lines = append(lines, p.slice(start, start+len(line)))
		start += len(line)
	}
	return lines
}

func children(parent ast.Node) iter.Seq[ast.Node] {
	return func(yield func(ast.Node) bool) {
		for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
			if !yield(child) {
				return
			}
		}
	}
}
