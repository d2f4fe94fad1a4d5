package s3

import (
	"hash/fnv"
	"strings"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// A prefix is the path of a directory with a slash at its end, or "" for the top.
func asPrefix(path string) string {
	if path == "" {
		return ""
	}
	return path + "/"
}

// parentOf returns the path of the directory that holds a key or a prefix.
func parentOf(key string) string {
	return slash.Parent(strings.TrimSuffix(key, "/"))
}

// version tells one state of a file from another.
type version struct {
	size, stamp int64
	modified    int64 // in Unix seconds
}

func newVersion(size int64, etag *string, modified *time.Time) version {
	v := version{size: size, stamp: stampOf(etag, modified)}
	if modified != nil {
		v.modified = modified.Unix()
	}
	return v
}

func versionOf(info store.Info) *version { return &version{info.Size, info.Stamp, info.Modified} }

func (v version) info() store.Info {
	return store.Info{Size: v.size, Stamp: v.stamp, Modified: v.modified}
}

// stampOf gives the same for a listing as for a GET, though servers differ in
// how they quote the ETag in each. Gateways to a file system may have none.
func stampOf(etag *string, modified *time.Time) int64 {
	tag := strings.Trim(strings.TrimPrefix(aws.ToString(etag), "W/"), `"`)
	if tag == "" {
		return aws.ToTime(modified).Unix()
	}
	hash := fnv.New64a()
	hash.Write([]byte(tag))
	return int64(hash.Sum64())
}
