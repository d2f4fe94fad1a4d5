package store

import (
	"slices"
	"strings"
)

// Scheme is the start of an address. It says which back end opens the address.
type Scheme string

// The schemes. Package target has the table that opens each.
const (
	Disk   Scheme = ""
	S3     Scheme = "s3://"
	Layers Scheme = "layers:"
)

// SplitAddress returns the scheme of an address, and what follows it.
func SplitAddress(address string) (Scheme, string) {
	for _, scheme := range []Scheme{S3, Layers} {
		if rest, ok := strings.CutPrefix(address, string(scheme)); ok {
			return scheme, rest
		}
	}
	return Disk, address
}

// IsDiskPath reports whether an address is a path that packages os and filepath understand.
func IsDiskPath(address string) bool {
	scheme, _ := SplitAddress(address)
	return scheme == Disk
}

// IsRemote reports whether reading an address takes requests over a network.
func IsRemote(address string) bool {
	scheme, _ := SplitAddress(address)
	return scheme == S3 || scheme == Layers && slices.ContainsFunc(LayerDirectories(address), IsRemote)
}

// MapDiskPaths returns the address with each path on disk in it replaced by change.
func MapDiskPaths(address string, change func(path string) string) string {
	switch scheme, _ := SplitAddress(address); scheme {
	case Disk:
		return change(address)
	case Layers:
		directories := LayerDirectories(address)
		for i, directory := range directories {
			if directory != "" {
				directories[i] = MapDiskPaths(directory, change)
			}
		}
		return LayersAddress(directories...)
	default:
		return address
	}
}

// LayersAddress returns the address of the root that the layers in these directories make.
func LayersAddress(directories ...string) string {
	return string(Layers) + strings.Join(directories, ",")
}

// LayerDirectories is the reverse of [LayersAddress].
func LayerDirectories(address string) []string {
	return strings.Split(strings.TrimPrefix(address, string(Layers)), ",")
}
