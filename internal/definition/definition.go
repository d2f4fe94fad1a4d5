package definition

import (
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/ocfl-lint/ocfl-lint/internal/suggest"
)

// The labels of the header's fields.
const (
	ExtensionName     = "Extension Name"
	Authors           = "Authors"
	MinimumVersion    = "Minimum OCFL Version"
	ExtensionsVersion = "OCFL Community Extensions Version"
	Obsoletes         = "Obsoletes"
	ObsoletedBy       = "Obsoleted by"
	RelatedTo         = "Related to"
)

// The labels of a parameter's fields.
const (
	Name        = "Name"
	Description = "Description"
	Type        = "Type"
	Constraints = "Constraints"
	Default     = "Default"
)

var (
	headerLabels = []string{ExtensionName, Authors, MinimumVersion, ExtensionsVersion, Obsoletes, ObsoletedBy,
		RelatedTo}
	attributeLabels = []string{Description, Type, Constraints, Default}
)

// Definition is what a Markdown file says about an extension.
type Definition struct {
	// Header holds the fields of the first section that has a header field.
	Header     Fields
	Parameters []Parameter
	// UnreadSection is the heading "Parameters", if no parameter could be read although its section does not say that
	// there are none.
	UnreadSection *Field
}

// Parse reads a definition from UTF-8 text.
func Parse(source []byte) *Definition {
	d := &Definition{}
	sections := splitSections(withLineFeeds(source))
	for _, s := range sections {
		if fields := fieldsOf(s.items); d.Header == nil && fields.hasAny(headerLabels) {
			d.Header = fields
		}
		d.Parameters = append(d.Parameters, s.parameters()...)
	}
	d.Parameters = withoutSummaries(d.Parameters)
	slices.SortStableFunc(d.Parameters, func(a, b Parameter) int { return a.Name.Offset - b.Name.Offset })
	if len(d.Parameters) == 0 {
		d.UnreadSection = unreadSection(sections)
	}
	return d
}

var numberedFile = regexp.MustCompile(`^(\d{4}|NNNN)-[A-Za-z]`)

// IsMeantAsOne tells a definition from the other Markdown files in its folder, such as an index.
func (d *Definition) IsMeantAsOne(fileName string) bool {
	if strings.EqualFold(fileName, "README.md") { // it may show the fields as a template
		return false
	}
	return numberedFile.MatchString(fileName) ||
		d.Header.hasAny([]string{ExtensionName, MinimumVersion, ExtensionsVersion})
}

// section is a heading with the blocks up to the next heading.
type section struct {
	title item
	level int
	// aboutParameters is true if this heading, or one above it, has the word "parameter".
	aboutParameters bool
	hasBlocks       bool
	items           []item
	tables          []table
}

func splitSections(source []byte) []*section {
	current := &section{}
	sections := []*section{current}
	parametersLevel := 0 // of the open heading about parameters
	for block := range children(parseMarkdown(source)) {
		heading, isHeading := block.(*ast.Heading)
		if !isHeading {
			current.add(block, source)
			continue
		}
		current = &section{title: newItem(render(heading, source)), level: heading.Level}
		if heading.Level <= parametersLevel {
			parametersLevel = 0
		}
		isDocumentTitle := heading.Level == 1 && len(sections) == 1
		if parametersLevel == 0 && !isDocumentTitle && mentionsParameters(current.title.whole.Value) {
			parametersLevel = heading.Level
		}
		current.aboutParameters = parametersLevel > 0
		sections = append(sections, current)
	}
	return sections
}

func (s *section) add(block ast.Node, source []byte) {
	if html, isHTML := block.(*ast.HTMLBlock); isHTML && html.HTMLBlockType == ast.HTMLBlockType2 {
		return // a comment
	}
	s.hasBlocks = s.hasBlocks || block.Kind() != ast.KindThematicBreak
	s.items = append(s.items, itemsOf(block, source)...)
	if t, isTable := readTable(block, source); isTable {
		s.tables = append(s.tables, t)
	}
}

func mentionsParameters(text string) bool {
	return strings.Contains(strings.ToLower(text), "parameter")
}

var saysNone = regexp.MustCompile(`(?i)^\W*$|\b(none|n/a|not applicable|parameterless)\b|` +
	`(\b(no|not|zero|without|nothing)|n['’]t)\b.{0,40}\b(param|config|option|setting|any\b)`)

// unreadSection looks only at the first heading "Parameters". Later ones belong to examples.
func unreadSection(sections []*section) *Field {
	for i, s := range sections {
		if title := suggest.Bare(s.title.whole.Value); title != "parameters" && title != "parameter" {
			continue
		}
		var prose []string
		for _, line := range s.items {
			if !line.inList || len(s.items) == 1 && !line.startsWithCode {
				prose = append(prose, line.whole.Value)
			}
		}
		hasContent := s.hasBlocks || i+1 < len(sections) && sections[i+1].level > s.level
		if hasContent && (prose == nil || !saysNone.MatchString(strings.Join(prose, " "))) {
			return &s.title.whole
		}
		break
	}
	return nil
}
