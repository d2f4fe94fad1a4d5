package s3

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"

	"github.com/ocfl-lint/ocfl-lint/internal/slash"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// Options says how to reach a bucket. The rest comes from the usual variables
// and files of AWS.
type Options struct {
	Endpoint  string
	PathStyle bool
	Anonymous bool
	// RequesterPays agrees to pay for the requests, which some buckets demand.
	RequesterPays bool
	// Timeout, unless zero, is how long the server may be silent at the first attempt of a request.
	Timeout time.Duration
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
	client    *client
	cache     cache
	batches   batchSharing
	refreshes refreshes
	buffers   *buffers
	// What the probes found, since a policy may forbid the listings that would
	// show it: the prefixes of directories, and the paths that hold nothing.
	named, absent []string
	// denied remembers the error for each directory on the way to them that may not be listed.
	denied sync.Map
	// keyless holds the prefixes that were listed, and had no key. See [dir.Stat].
	keyless sync.Map
}

// Open makes sure that prefix can be listed, and returns the top of the bucket.
// Every later request ends when ctx does.
func Open(ctx context.Context, bucket, prefix string, options Options) (*Bucket, error) {
	tuning := defaultTuning
	tuning.stall = cmp.Or(options.Timeout, tuning.stall)
	tuning.patience = max(tuning.patience, tuning.stall*8/3) // so that there are three attempts
	return open(ctx, bucket, prefix, options, tuning)
}

func open(ctx context.Context, bucket, prefix string, options Options, tuning tuning) (*Bucket, error) {
	if bucket == "" {
		return nil, errors.New("the address names no bucket")
	}
	client, err := newClient(ctx, bucket, options, tuning)
	if err != nil {
		return nil, fmt.Errorf("bucket %q: %w", bucket, err)
	}
	b := &Bucket{&dir{shared: &shared{client: client, buffers: newBuffers(tuning)}}}
	if err := b.Probe(prefix); err != nil {
		client.close()
		return nil, err
	}
	return b, nil
}

// Probe does for a further prefix what [Open] does for the first. No other call
// may be under way.
func (b *Bucket) Probe(prefix string) error {
	prefix = strings.Trim(prefix, "/")
	if prefix != "" && !slash.LeadsDown(prefix) {
		return fmt.Errorf(`the prefix %q has an empty, "." or ".." element`, prefix)
	}
	switch info, err := b.client.describe(prefix); {
	case errors.Is(err, fs.ErrNotExist):
		b.absent = append(b.absent, prefix)
	case errors.Is(err, errDenied) && b.client.payer == "":
		return fmt.Errorf("bucket %q: %w (if the requester must pay, use --s3-requester-pays)", b.client.bucket, err)
	case err != nil:
		return fmt.Errorf("bucket %q: %w", b.client.bucket, err)
	case info.Kind == store.Directory:
		b.named = append(b.named, asPrefix(prefix))
	default:
		b.named = append(b.named, asPrefix(parentOf(prefix)))
	}
	return nil
}

// describe asks first for what lies beneath a path, which a policy is most likely to allow.
func (c *client) describe(path string) (store.Info, error) {
	empty, err := c.probe(asPrefix(path))
	if err != nil || !empty || path == "" {
		return store.Info{Kind: store.Directory}, err
	}
	info, err := c.find(path)
	if errors.Is(err, fs.ErrPermission) {
		err = fs.ErrNotExist
	}
	return info, err
}

// leadsToNamed reports whether prefix is a directory that the user named, or lies above one.
func (s *shared) leadsToNamed(prefix string) bool {
	return slices.ContainsFunc(s.named, func(named string) bool { return strings.HasPrefix(named, prefix) })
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

// Endpoint names the server, in one spelling. It is "AWS" unless another endpoint is set.
func (b *Bucket) Endpoint() string {
	endpoint, err := url.Parse(aws.ToString(b.client.api.Options().BaseEndpoint))
	if err != nil || endpoint.Host == "" {
		return "AWS"
	}
	host := strings.TrimSuffix(strings.TrimSuffix(endpoint.Host, ":443"), ":80")
	return strings.ToLower(host) + strings.TrimRight(endpoint.Path, "/")
}

// Close drops the connections that are not in use.
func (b *Bucket) Close() error {
	b.client.close()
	return nil
}
