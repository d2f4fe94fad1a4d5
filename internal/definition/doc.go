// Package definition reads the header and the parameters of an extension's definition, which is written in Markdown.
// It reports no faults: package rules/extension does that.
//
// The document is split into sections at its headings. The list items and lines of a section become items, and an
// item of the form "Label: value" is a [Field]. The header is the first section that has a header field.
//
// The template writes a parameter as an item "Name: width" with its other fields beneath it. That form is read
// anywhere. Authors also use headings and tables, or forget the label "Name". Those forms are read only beneath a
// heading about parameters, because elsewhere they usually describe something else.
package definition
