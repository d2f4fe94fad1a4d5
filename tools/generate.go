// Package tools holds the programs that develop ocfl-lint. They have a module of
// their own, so that installing the linter does not install them.
package tools

//go:generate go run ./sha512gen -out ../internal/digest/sha512x/blocks_amd64.s
