package definition

import (
	"bytes"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// These limits exist because the parser takes quadratic time on some unusual texts.
const (
	// MaxSize is the length in bytes of the longest text that Parse should be given.
	MaxSize = 128 << 10
	// maxNesting is the depth past which lists and quotations are read as plain text.
	maxNesting = 64
	// maxCells is the size past which a table is read as plain text.
	maxCells = 100_000
)

// withLineFeeds turns each CR that ends a line by itself into LF. Markdown allows such line endings, but the parser
// does not know them. Offsets stay the same.
func withLineFeeds(source []byte) []byte {
	source = bytes.Clone(source)
	for i, b := range source {
		if b == '\r' && (i+1 == len(source) || source[i+1] != '\n') {
			source[i] = '\n'
		}
	}
	return source
}

func parseMarkdown(source []byte) ast.Node {
	blocks := parser.DefaultBlockParsers()
	for i, block := range blocks {
		if opener := block.Value.(parser.BlockParser); opener.Trigger() != nil {
			blocks[i].Value = depthLimited{opener}
		}
	}
	return parser.NewParser(
		parser.WithBlockParsers(blocks...),
		parser.WithInlineParsers(parser.DefaultInlineParsers()...),
		parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
		parser.WithParagraphTransformers(util.Prioritized(&smallTables{}, 200)),
	).Parse(text.NewReader(source))
}

// depthLimited opens no block past maxNesting.
type depthLimited struct{ parser.BlockParser }

func (s depthLimited) Open(parent ast.Node, reader text.Reader, context parser.Context) (ast.Node, parser.State) {
	// A list that has been opened must get its item.
	if len(context.OpenedBlocks()) > maxNesting && parent.Kind() != ast.KindList {
		return nil, parser.NoChildren
	}
	return s.BlockParser.Open(parent, reader, context)
}

// smallTables finds tables until they have maxCells cells in all. The parser fills short rows with empty cells,
// so a small text could otherwise make a huge table.
type smallTables struct{ cells int }

func (t *smallTables) Transform(paragraph *ast.Paragraph, reader text.Reader, context parser.Context) {
	lines, columns := paragraph.Lines(), 0
	for i := range lines.Len() {
		line := lines.At(i)
		columns = max(columns, bytes.Count(line.Value(reader.Source()), []byte("|")))
	}
	if t.cells += columns * lines.Len(); columns > 0 && t.cells <= maxCells {
		extension.NewTableParagraphTransformer().Transform(paragraph, reader, context)
	}
}
