// Package setup finds the stores in a directory, and prepares that directory for ocfl-lint.
package setup
