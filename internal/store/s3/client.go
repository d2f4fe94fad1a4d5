package s3

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync/atomic"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"
	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/smithy-go/logging"
)

// anyRegion serves a store that has no regions, and gets AWS to name the right one.
const anyRegion = "us-east-1"

var errEndpoint = errors.New("the endpoint must be a URL such as https://s3.example.org, with no user or password")

// client sends the requests for one bucket.
type client struct {
	ctx    context.Context
	api    *sdk.Client
	bucket string
	tuning tuning
	close  func()

	requests     atomic.Int64
	failingSince atomic.Int64 // in Unix nanoseconds, or 0 since the last success
}

func newClient(ctx context.Context, bucket string, options Options, tuning tuning) (*client, error) {
	settings, err := loadSettings(ctx, options)
	if err != nil {
		return nil, err
	}
	transport := newTransport(settings, options.Connections)
	c := &client{ctx: ctx, bucket: bucket, tuning: tuning, close: transport.CloseIdleConnections}
	c.api = sdk.NewFromConfig(settings, func(o *sdk.Options) {
		o.HTTPClient = &watchdog{transport: transport, stall: tuning.stall, requests: &c.requests}
		o.Region = cmp.Or(o.Region, anyRegion)
		o.UsePathStyle = options.PathStyle
		o.APIOptions = append(o.APIOptions, leaveEncodingUnsigned)
		if options.Endpoint != "" {
			o.BaseEndpoint = &options.Endpoint
		}
		// The retries of the SDK miss a reply that breaks off, and run out under throttling.
		o.Retryer, o.RetryMaxAttempts = aws.NopRetryer{}, 0
		// The digests of the inventory are the judge of the bytes.
		o.RequestChecksumCalculation = aws.RequestChecksumCalculationWhenRequired
		o.ResponseChecksumValidation = aws.ResponseChecksumValidationWhenRequired
	})
	if endpoint := c.api.Options().BaseEndpoint; endpoint != nil && !validEndpoint(*endpoint) {
		return nil, errEndpoint
	}
	if !options.Anonymous {
		if _, err := settings.Credentials.Retrieve(ctx); err != nil {
			return nil, cmp.Or(ctx.Err(), explainCredentials(err))
		}
	}
	return c, nil
}

func loadSettings(ctx context.Context, options Options) (aws.Config, error) {
	choices := []func(*config.LoadOptions) error{config.WithLogger(logging.Nop{})}
	if options.Anonymous {
		choices = append(choices, config.WithCredentialsProvider(aws.AnonymousCredentials{}))
	}
	settings, err := config.LoadDefaultConfig(ctx, choices...)
	if err != nil {
		return settings, fmt.Errorf("the AWS settings cannot be used: %w", err)
	}
	return settings, nil
}

// newTransport starts from that of the SDK, which knows of proxies and AWS_CA_BUNDLE.
func newTransport(settings aws.Config, connections int) *http.Transport {
	base, ok := settings.HTTPClient.(*awshttp.BuildableClient)
	if !ok {
		base = awshttp.NewBuildableClient()
	}
	transport := base.GetTransport()
	// Listings and ranges come on top of the caller's own requests.
	idle := 2 * max(connections, 64)
	transport.MaxIdleConns, transport.MaxIdleConnsPerHost = idle, idle
	transport.MaxConnsPerHost = 0 // an open file holds a connection, so a cap could deadlock
	transport.DisableCompression = true
	return transport
}

func validEndpoint(endpoint string) bool {
	address, err := url.Parse(endpoint)
	return err == nil && (address.Scheme == "http" || address.Scheme == "https") && address.Host != "" && address.User == nil
}

// probe makes the first request, and moves to the bucket's region if it is told of another.
func (c *client) probe(prefix string) (empty bool, err error) {
	ctx, cancel := context.WithTimeout(c.ctx, c.tuning.probe)
	defer cancel()
	q := query{prefix: prefix, limit: 1}
	var first page
	err = c.retry(ctx, probeAttempts, func() (err error) {
		first, err = c.requestPage(ctx, q, nil)
		if region := regionOf(err); region != "" && region != c.api.Options().Region {
			c.api = sdk.New(c.api.Options(), func(o *sdk.Options) { o.Region = region })
			first, err = c.requestPage(ctx, q, nil)
		}
		return err
	})
	if err != nil && ctx.Err() != nil && c.ctx.Err() == nil {
		err = fmt.Errorf("%s gave no answer within %s", c.endpoint(), c.tuning.probe)
	} else if errors.Is(err, errUnreachable) {
		err = fmt.Errorf("%s: %w", c.endpoint(), err)
	}
	return len(first.keys) == 0, err
}

func (c *client) endpoint() string {
	options := c.api.Options()
	return cmp.Or(aws.ToString(options.BaseEndpoint), "AWS in "+options.Region)
}

func regionOf(err error) string {
	if reply := replyOf(err); reply != nil {
		return reply.Header.Get("X-Amz-Bucket-Region")
	}
	return ""
}
