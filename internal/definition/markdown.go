package definition

import (
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// The parser's time grows with the square of the length of some odd texts, and
// of the nesting of lists and quotations.
const (
	// MaxSize is the length in bytes of the longest text that Parse should be given.
	MaxSize = 128 << 10
	// maxNesting is the depth past which the marks of a block are read as text.
	maxNesting = 64
)

func parseMarkdown(source []byte) ast.Node {
	blocks := parser.DefaultBlockParsers()
	for i, block := range blocks {
		if opener := block.Value.(parser.BlockParser); opener.Trigger() != nil {
			blocks[i].Value = shallow{opener}
		}
	}
	return parser.NewParser(
		parser.WithBlockParsers(blocks...),
		parser.WithInlineParsers(parser.DefaultInlineParsers()...),
		parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
	).Parse(text.NewReader(source))
}

// shallow opens no block past maxNesting.
type shallow struct{ parser.BlockParser }

func (s shallow) Open(parent ast.Node, reader text.Reader, context parser.Context) (ast.Node, parser.State) {
	// A list that has been opened must get its item.
	if len(context.OpenedBlocks()) > maxNesting && parent.Kind() != ast.KindList {
		return nil, parser.NoChildren
	}
	return s.BlockParser.Open(parent, reader, context)
}
