package bagit

import "strings"

// Declaration is bagit.txt (RFC 8493, section 2.1.1).
type Declaration struct {
	TagFile
	// Version is as the file gives it, and may be empty or unknown.
	Version       Version
	VersionOffset int

	charset charset
}

const (
	versionLabel  = "BagIt-Version"
	encodingLabel = "Tag-File-Character-Encoding"

	declarationHint = "it must have exactly two lines, in this order: " +
		`"` + versionLabel + `: 1.0" and "` + encodingLabel + `: UTF-8", with the bag's own version and encoding`
)

var (
	lacksLabel     = form{kind: "missing", message: "has no line for %s", hint: declarationHint}
	extraLine      = form{kind: "extra", message: "has the extra line %s", hint: declarationHint}
	swappedLines   = form{kind: "order", message: "has its two lines in the wrong order", hint: declarationHint}
	looseSpacing   = form{kind: "spacing", message: "has extra or missing white space in %s", hint: declarationHint}
	unknownVersion = form{
		kind: "version", message: "gives the version %s, which is not a version of BagIt",
		hint: "the versions are 0.93 to 0.97, and 1.0",
	}
	unknownEncoding = form{
		kind: "charset", message: "names the encoding %s, which is not registered with IANA",
		hint: `the usual one is spelt "UTF-8", and the tag files were read as that`,
	}
)

func (d *Declaration) parse() {
	var version, encoding *Element
	var loose []Element
	for offset, line := range d.lines() {
		label, value, _ := strings.Cut(line, ":")
		element := &Element{Label: strings.Trim(label, space), Value: strings.Trim(value, space), Offset: offset}
		switch {
		case version == nil && element.Is(versionLabel):
			version = element
		case encoding == nil && element.Is(encodingLabel):
			encoding = element
		default:
			d.flaw(extraLine, offset, line)
			continue
		}
		if line != element.Label+": "+element.Value && element.Value != "" {
			loose = append(loose, Element{Value: line, Offset: offset})
		}
	}
	d.readVersion(version)
	d.readEncoding(encoding)
	if version != nil && encoding != nil && encoding.Offset < version.Offset {
		d.flaw(swappedLines, encoding.Offset, "")
	}
	if d.Version == V10 { // the drafts allow any white space around the colon
		for _, line := range loose {
			d.flaw(looseSpacing, line.Offset, line.Value)
		}
	}
}

func (d *Declaration) readVersion(line *Element) {
	if line == nil {
		d.flaw(lacksLabel, 0, versionLabel)
		return
	}
	d.Version, d.VersionOffset = Version(line.Value), line.Offset
	if !d.Version.Known() {
		d.flaw(unknownVersion, line.Offset, line.Value)
	}
}

func (d *Declaration) readEncoding(line *Element) {
	if line == nil {
		d.flaw(lacksLabel, 0, encodingLabel)
		return
	}
	var registered bool
	if d.charset, registered = lookupCharset(line.Value); !registered {
		d.flaw(unknownEncoding, line.Offset, line.Value)
	}
}
