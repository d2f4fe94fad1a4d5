// Package schemas holds the JSON Schemas of the files that ocfl-lint reads and writes.
package schemas

import "embed"

// Files holds each schema under its file name.
//
//go:embed *.json
var Files embed.FS
