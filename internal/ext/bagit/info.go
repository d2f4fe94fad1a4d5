package bagit

import (
	"strconv"
	"strings"
)

// Info is bag-info.txt, which was package-info.txt before BagIt 0.96 (RFC 8493, section 2.2.2).
type Info struct {
	TagFile
	Elements []Element
	// Oxum is nil unless there is a well-formed Payload-Oxum.
	Oxum *Oxum
}

// Element is a label with its value.
type Element struct {
	// Value has a line feed, and no padding, wherever it continues on the next line.
	Label, Value string
	Offset       int
}

// Is compares the label, with no regard for letter case.
func (e Element) Is(label string) bool { return strings.EqualFold(e.Label, label) }

// HasValue compares the value. A writer may break a line at a space or inside a
// word, so a line break matches both a space and nothing.
func (e Element) HasValue(want string) bool {
	for part := range strings.SplitSeq(e.Value, "\n") {
		var found bool
		if want, found = strings.CutPrefix(skipSpace(want), part); !found {
			return false
		}
	}
	return want == ""
}

// Oxum is the size of the payload that a bag states.
type Oxum struct {
	Bytes, Files int64
	Offset       int
}

const oxumLabel = "Payload-Oxum"

var (
	notElement = form{
		kind: "line", message: "has the line %s, which is not a label, a colon and a value",
		hint: "if it continues the line before, it must start with a space or a tab",
	}
	looseColon = form{
		kind: "spacing", message: "has a space before the colon of %s, or none after it",
		hint: `BagIt 1.0 allows only the form "Label: value"`,
	}
	malformedOxum = form{
		kind: "oxum", message: "gives the " + oxumLabel + " %s, which is not two numbers joined by a dot",
		hint: "it is the number of bytes and the number of files, such as 279164.12",
	}
	repeatedOxum = form{kind: "oxum-repeated", message: "has more than one " + oxumLabel}
)

func (info *Info) parse(version Version) {
	var values [][]string // the lines of each element's value
	for offset, line := range info.lines() {
		label, value, hasColon := strings.Cut(line, ":")
		switch last := len(values) - 1; {
		case isSpace(line[0]) && last >= 0:
			values[last] = append(values[last], strings.Trim(line, space))
		case isSpace(line[0]) || !hasColon || label == "":
			info.flaw(notElement, offset, line)
			info.Partial = true
		default:
			trimmed := strings.TrimRight(label, space)
			if version == V10 && (trimmed != label || value != "" && !isSpace(value[0])) {
				info.flaw(looseColon, offset, trimmed)
			}
			info.Elements = append(info.Elements, Element{Label: trimmed, Offset: offset})
			values = append(values, []string{strings.Trim(value, space)})
		}
	}
	seen := false
	for i := range info.Elements {
		element := &info.Elements[i]
		element.Value = strings.Trim(strings.Join(values[i], "\n"), "\n")
		if !element.Is(oxumLabel) {
			continue
		}
		if !seen {
			info.readOxum(element)
		} else if version == V10 {
			info.flaw(repeatedOxum, element.Offset, "")
		}
		seen = true
	}
}

func (info *Info) readOxum(element *Element) {
	first, second, _ := strings.Cut(element.Value, ".")
	bytes, hasBytes := parseCount(first)
	files, hasFiles := parseCount(second)
	if hasBytes && hasFiles {
		info.Oxum = &Oxum{Bytes: bytes, Files: files, Offset: element.Offset}
	} else {
		info.flaw(malformedOxum, element.Offset, element.Value)
	}
}

func parseCount(text string) (int64, bool) {
	count, err := strconv.ParseInt(text, 10, 64)
	return count, err == nil && isNumber(text)
}
