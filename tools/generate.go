// Package tools holds the programs that develop ocfl-lint. They have a module of
// their own, so that installing the linter does not install them.
package tools

//go:generate go run ./kernelgen -function md5 -out ../internal/digest/lanes/md5_amd64.s
//go:generate go run ./kernelgen -function sha1 -out ../internal/digest/lanes/sha1_amd64.s
//go:generate go run ./kernelgen -function sha256 -out ../internal/digest/lanes/sha256_amd64.s
//go:generate go run ./kernelgen -function sha512 -out ../internal/digest/lanes/sha512_amd64.s
