// Package s3 reads a bucket as storage. It needs only the rights to list and to get.
package s3

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"sync"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Options says how to reach a bucket. The rest comes from the usual variables
// and files of AWS.
type Options struct {
	Endpoint  string
	PathStyle bool
	Anonymous bool
	// Connections is how many requests the caller means to have in flight.
	Connections int
}

// Bucket is the top directory of a bucket.
//
// A bucket has no directories of its own, so Sub succeeds for any path, and one
// that holds nothing lists as empty.
type Bucket struct {
	*dir
}

// shared is what all the directories of a bucket have in common.
type shared struct {
	client  *client
	cache   cache
	sweeper sweeper
	buffers *buffers
	// named is the directory that was given to Open. A policy may forbid the
	// listings that would show it, and those above it.
	named string
	// denied remembers the error for each directory above it that may not be listed.
	denied sync.Map
}

// Open makes sure that prefix can be listed, and returns the top of the bucket.
// Every later request ends when ctx does.
func Open(ctx context.Context, bucket, prefix string, options Options) (*Bucket, error) {
	return open(ctx, bucket, prefix, options, defaultTuning)
}

func open(ctx context.Context, bucket, prefix string, options Options, tuning tuning) (*Bucket, error) {
	prefix = strings.Trim(prefix, "/")
	if bucket == "" {
		return nil, errors.New("the address names no bucket")
	}
	if prefix != "" && !validPath(prefix) {
		return nil, fmt.Errorf(`the prefix %q has an empty, "." or ".." element`, prefix)
	}
	client, err := newClient(ctx, bucket, options, tuning)
	if err != nil {
		return nil, fmt.Errorf("bucket %q: %w", bucket, err)
	}
	top := &dir{shared: &shared{client: client, buffers: newBuffers(tuning)}}
	if err := top.probe(prefix); err != nil {
		client.close()
		return nil, fmt.Errorf("bucket %q: %w", bucket, err)
	}
	return &Bucket{top}, nil
}

// probe takes the prefix for a directory, even an empty one, unless it is only the key of a file.
func (s *shared) probe(prefix string) error {
	empty, err := s.client.probe(asPrefix(prefix))
	if err != nil {
		return err
	}
	if empty && prefix != "" {
		info, err := s.client.find(prefix)
		if err == nil && info.Kind == store.Regular {
			prefix = parentOf(prefix)
		} else if err != nil && !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, fs.ErrPermission) {
			return err
		}
	}
	s.named = asPrefix(prefix)
	return nil
}

// list asks the server, and offers the answer to other directories.
func (s *shared) list(q query, enough int) (*listing, error) {
	l, err := s.client.list(q, enough, s.cache.tick())
	if err == nil {
		s.cache.add(l)
	}
	return l, err
}

func (s *shared) cached(since uint64, prefix string) *listing {
	return s.cache.find(since, func(l *listing) bool { return l.covers(prefix) })
}

// cachedDeep is for the walk, which wants to learn of what lies beneath as well.
func (s *shared) cachedDeep(since uint64, prefix string) *listing {
	return s.cache.find(since, func(l *listing) bool { return !l.shallow && l.covers(prefix) })
}

// Requests returns how many requests were sent so far, retries included.
func (b *Bucket) Requests() int64 { return b.client.requests.Load() }

// Close drops the connections that are not in use.
func (b *Bucket) Close() error {
	b.client.close()
	return nil
}
