package s3

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/aws/aws-sdk-go-v2/aws"
	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
)

var (
	errWrongRange = &failure{text: "the server sent other bytes than were asked for"}
	errWrongSize  = &failure{text: "the size that the server sends is not the size that it lists"}
)

// source is one version of a file. Every reply must be of that version.
type source struct {
	client *client
	key    string
	etag   *string
	// gzipped is true if the server sends the stored bytes only to a client that accepts gzip.
	gzipped bool
	version
}

// reply is the answer to a GET, with the bytes from start up to end.
type reply struct {
	body       io.ReadCloser
	start, end int64
	etag       *string
	version    // its size is negative if the server did not say
}

// get asks for the bytes from start up to end, or for all if end is 0.
func (s *source) get(ctx context.Context, start, end int64) (reply, error) {
	request := &sdk.GetObjectInput{Bucket: &s.client.bucket, Key: &s.key, IfMatch: s.etag, RequestPayer: s.client.payer}
	if s.gzipped {
		ctx = acceptingGzip(ctx)
	}
	if end > 0 {
		request.Range = new(fmt.Sprintf("bytes=%d-%d", start, end-1))
	}
	answer, err := s.client.api.GetObject(ctx, request)
	if err != nil {
		return reply{}, err
	}
	got := reply{body: answer.Body, version: newVersion(-1, answer.ETag, answer.LastModified)}
	if tag := aws.ToString(answer.ETag); len(tag) > len(`""`) && tag[:2] != "W/" { // a weak one never matches
		got.etag = answer.ETag
	}
	if answer.ContentRange != nil {
		_, err := fmt.Sscanf(*answer.ContentRange, "bytes %d-%d/%d", &got.start, &got.end, &got.size)
		if err != nil || got.start != start {
			answer.Body.Close()
			return reply{}, errWrongRange
		}
		got.end++
	} else if answer.ContentLength != nil {
		got.size, got.end = *answer.ContentLength, *answer.ContentLength
	}
	return got, nil
}

// stream reads a span of a source, and resumes it when it breaks.
type stream struct {
	ctx         context.Context
	source      *source
	offset, end int64
	body        io.ReadCloser // nil until the next read asks for it
}

func (s *stream) Read(p []byte) (n int, err error) {
	if s.offset == s.end {
		return 0, io.EOF
	}
	if len(p) == 0 {
		return 0, nil
	}
	p = p[:min(int64(len(p)), s.end-s.offset)]
	client := s.source.client
	err = client.retry(s.ctx, client.tuning.attempts, s.source.key, func(ctx context.Context) (err error) {
		n, err = s.readOnce(ctx, p)
		return err
	})
	return n, err
}

// readOnce fails only if it got nothing, so any progress renews the attempts.
func (s *stream) readOnce(ctx context.Context, p []byte) (int, error) {
	if s.body == nil {
		if err := s.resume(ctx); err != nil {
			return 0, err
		}
	}
	n, err := io.ReadAtLeast(s.body, p, 1)
	s.offset += int64(n)
	if err == nil && s.offset == s.source.size && s.overruns() {
		return 0, errWrongSize
	}
	if err != nil {
		s.Close()
	}
	return n, err
}

// overruns reports whether a reply of unstated length goes on past the end of the file.
func (s *stream) overruns() bool {
	n, _ := s.body.Read(make([]byte, 1))
	return n > 0
}

func (s *stream) resume(ctx context.Context) error {
	got, err := s.source.get(ctx, s.offset, s.end)
	if code := codeOf(err); code == "NoSuchKey" || code == "InvalidRange" {
		return errReplaced
	}
	if err != nil {
		return err
	}
	if got.stamp != s.source.stamp || got.size >= 0 && got.size != s.source.size {
		err = errReplaced
	} else {
		_, err = io.CopyN(io.Discard, got.body, s.offset-got.start) // from a server that ignores ranges
	}
	if err != nil {
		return errors.Join(err, got.body.Close())
	}
	s.body = got.body
	return nil
}

func (s *stream) Close() {
	if s.body != nil {
		s.body.Close()
		s.body = nil
	}
}
