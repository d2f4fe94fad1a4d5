package s3

import (
	"context"
	"iter"
	"net/url"
	"strings"

	"github.com/aws/aws-sdk-go-v2/aws"
	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
)

var (
	errNotListing = &failure{text: "the reply of the server is not an S3 listing", transient: true}
	errNoToken    = &failure{text: "the server cut the listing short, with no token to continue it", transient: true}
	errLoop       = &failure{text: "the server's listing repeats itself without end"}
	errStrayKey   = &failure{text: "the server listed a key that was not asked for"}
)

// query asks for the keys that start with prefix.
type query struct {
	prefix  string
	after   string // leave out the keys up to this one
	shallow bool   // give each directory as one key that ends with a slash
	limit   int32  // of keys in a page, if not the server's own
}

type page struct {
	keys []listedKey
	next *string // nil on the last page
}

type listedKey struct {
	key string
	version
}

// maxEmptyPages in a row allows for ten million delete markers, which a server pages through too.
const maxEmptyPages = 10_000

// pages yields the pages of a listing until the last, or until an error.
func (c *client) pages(q query) iter.Seq2[page, error] {
	return func(yield func(page, error) bool) {
		var token *string
		seen, empty := map[string]bool{}, 0
		for {
			var current page
			err := c.retry(c.ctx, c.tuning.attempts, q.prefix, func(ctx context.Context) (err error) {
				current, err = c.requestPage(ctx, q, token)
				return err
			})
			if empty++; len(current.keys) > 0 {
				empty = 0
			}
			if token = current.next; token != nil && (seen[*token] || empty > maxEmptyPages) {
				err = errLoop
			}
			if !yield(current, err) || err != nil || token == nil {
				return
			}
			seen[*token] = true
		}
	}
}

func (c *client) requestPage(ctx context.Context, q query, token *string) (page, error) {
	request := &sdk.ListObjectsV2Input{
		Bucket: &c.bucket, Prefix: &q.prefix, ContinuationToken: token,
		EncodingType: types.EncodingTypeUrl, RequestPayer: c.payer,
	}
	if q.after != "" {
		request.StartAfter = &q.after
	}
	if q.shallow {
		request.Delimiter = new("/")
	}
	if q.limit > 0 {
		request.MaxKeys = &q.limit
	}
	reply, err := c.api.ListObjectsV2(ctx, request)
	if err != nil {
		return page{}, err
	}
	return readPage(reply, q.prefix)
}

func readPage(reply *sdk.ListObjectsV2Output, prefix string) (page, error) {
	// The SDK takes an empty reply, or any other XML, for a listing of nothing.
	if reply.IsTruncated == nil {
		return page{}, errNotListing
	}
	read := page{keys: make([]listedKey, 0, len(reply.Contents)+len(reply.CommonPrefixes))}
	if *reply.IsTruncated {
		if read.next = reply.NextContinuationToken; aws.ToString(read.next) == "" {
			return page{}, errNoToken
		}
	}
	for _, file := range reply.Contents {
		listed := newVersion(aws.ToInt64(file.Size), file.ETag, file.LastModified)
		read.keys = append(read.keys, listedKey{aws.ToString(file.Key), listed})
	}
	for _, directory := range reply.CommonPrefixes {
		read.keys = append(read.keys, listedKey{key: aws.ToString(directory.Prefix)})
	}
	for i := range read.keys {
		key := &read.keys[i].key
		if reply.EncodingType == types.EncodingTypeUrl {
			var err error
			if *key, err = url.QueryUnescape(*key); err != nil {
				return page{}, errNotListing
			}
		}
		if !strings.HasPrefix(*key, prefix) {
			return page{}, errStrayKey
		}
	}
	return read, nil
}
