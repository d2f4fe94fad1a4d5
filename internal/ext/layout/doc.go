// Package layout maps object ids to paths in a storage root.
//
// Each layout among the community extensions has one file, named by its number. A layout is a function that reads
// its parameters and returns the mapping. The types and ranges of the parameters are in its JSON Schema, in the
// directory schemas. To add a layout, write those two files and add one line to the table in layout.go.
//
// The program gocfl has three more layouts, which are not registered. It also names the wrong layout in
// ocfl_layout.json, so [OfGocfl] works out from the root's extensions which layouts it really applied.
package layout
