package properties

import (
	"cmp"
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/internal/ext/dans"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
)

// Row is one version that matches.
type Row struct {
	Object  string
	Version ocfl.VersionName
	// Properties is a JSON object, which may be empty.
	Properties *jsondoc.Value
}

// problem says why an object, or a directory that may hold objects, is missing from the answer.
type problem struct {
	// path is as the user would type it. id is empty if it is not known.
	path, id string
	reason   string
	// unread is true if something could not be read, and false if it is damaged.
	unread bool
}

func (p problem) String() string {
	if p.id == "" {
		return p.path + ": " + p.reason
	}
	return fmt.Sprintf("%s (%s): %s", p.id, p.path, p.reason)
}

var noProperties = &jsondoc.Value{Token: jsondoc.Token{Kind: jsondoc.Object}}

// answer returns the rows of one object. The problem has no path yet, and no reason if there is none.
func (q Query) answer(o *ocfl.Object) (rows []Row, p problem) {
	p.id = o.ID
	if len(o.Failures) > 0 {
		failure := o.Failures[0]
		p.reason, p.unread = fmt.Sprintf("%s could not be read: %v", failure.Node.Path, failure.Err), true
		return nil, p
	}
	if p.reason = cmp.Or(inventoryFault(o), propertiesFault(o)); p.reason != "" {
		return nil, p
	}
	var withoutEntry []ocfl.VersionName
	for _, version := range q.versionsIn(o.Inventory) {
		properties := noProperties
		if e := o.Extension(dans.VersionProperties); e != nil {
			properties = e.Index.Value().Get(string(version))
		}
		if !properties.Is(jsondoc.Object) {
			withoutEntry = append(withoutEntry, version)
		} else if q.matches(properties) {
			rows = append(rows, Row{Object: o.ID, Version: version, Properties: properties})
		}
	}
	if withoutEntry != nil {
		p.reason = "its version properties have no usable entry for " + ocfl.DescribeVersions(withoutEntry)
	}
	return rows, p
}

func inventoryFault(o *ocfl.Object) string {
	switch inv := o.Inventory; {
	case !inv.Node.IsFile():
		return "it has no file " + ocfl.InventoryName
	case o.ID == "" || inv.Latest() == "":
		return ocfl.InventoryName + " is malformed"
	default:
		return sidecarFault(ocfl.InventoryName, &o.SidecarCheck)
	}
}

func propertiesFault(o *ocfl.Object) string {
	e := o.Extension(dans.VersionProperties)
	if e == nil {
		if node, hidden := o.Top.Find(ocfl.ExtensionsName + "/" + dans.VersionProperties); node != nil || hidden {
			return ocfl.ExtensionsName + "/" + dans.VersionProperties + " is not a directory, or lies behind a link"
		}
		return ""
	}
	switch file := &e.Index; {
	case file.Doc == nil:
		return "it has no file " + file.Path
	case !file.Value().Is(jsondoc.Object):
		return file.Node.Name() + " is not a well-formed JSON object"
	case len(file.Doc.Duplicates) > 0:
		return fmt.Sprintf("%s has the key %q twice", file.Node.Name(), file.Doc.Duplicates[0].Key)
	default:
		return sidecarFault(file.Node.Name(), &e.SidecarCheck)
	}
}

func sidecarFault(name string, check *ocfl.SidecarCheck) string {
	switch {
	case check.Matches():
		return ""
	case check.Comparable():
		return name + " does not match its sidecar"
	default:
		return name + " has no usable sidecar"
	}
}
