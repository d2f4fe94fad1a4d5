package s3

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"net/url"
	"sync/atomic"
	"time"

	"github.com/aws/aws-sdk-go-v2/aws"
	awshttp "github.com/aws/aws-sdk-go-v2/aws/transport/http"
	"github.com/aws/aws-sdk-go-v2/config"
	sdk "github.com/aws/aws-sdk-go-v2/service/s3"
	"github.com/aws/aws-sdk-go-v2/service/s3/types"
	"github.com/aws/smithy-go/logging"

	"github.com/ocfl-lint/ocfl-lint/internal/debuglog"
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
	log    *slog.Logger
	payer  types.RequestPayer
	// credentials is nil if requests are not signed.
	credentials *aws.CredentialsCache

	requests     atomic.Int64
	slashOnly    atomic.Bool  // the server lists only prefixes that end with a slash
	failingSince atomic.Int64 // in Unix nanoseconds, or 0 since the last success
}

func newClient(ctx context.Context, bucket string, options Options, tuning tuning) (*client, error) {
	settings, err := loadSettings(ctx, options)
	if err != nil {
		return nil, err
	}
	transport := newTransport(settings, options.Connections, tuning.connect)
	c := &client{ctx: ctx, bucket: bucket, tuning: tuning, close: transport.CloseIdleConnections}
	c.log = debuglog.From(ctx).With("bucket", bucket)
	c.credentials, _ = settings.Credentials.(*aws.CredentialsCache)
	if options.RequesterPays {
		c.payer = types.RequestPayerRequester
	}
	c.api = sdk.NewFromConfig(settings, func(o *sdk.Options) {
		o.HTTPClient = &watchdog{transport: transport, requests: &c.requests}
		o.Region = cmp.Or(o.Region, anyRegion)
		o.UsePathStyle = options.PathStyle
		o.APIOptions = append(o.APIOptions, leaveEncodingUnsigned)
		if options.Endpoint != "" {
			o.BaseEndpoint = &options.Endpoint
		}
		// The retries of the SDK miss a reply that breaks off, and run out under throttling.
		o.Retryer, o.RetryMaxAttempts = aws.NopRetryer{}, 0
		// The bytes are verified by the digests of the inventory.
		o.RequestChecksumCalculation = aws.RequestChecksumCalculationWhenRequired
		o.ResponseChecksumValidation = aws.ResponseChecksumValidationWhenRequired
	})
	if endpoint := c.api.Options().BaseEndpoint; endpoint != nil && !validEndpoint(*endpoint) {
		return nil, errEndpoint
	}
	if !options.Anonymous {
		credentials, err := settings.Credentials.Retrieve(ctx)
		if err != nil {
			return nil, cmp.Or(ctx.Err(), explainCredentials(err))
		}
		c.log.Debug("found credentials", "source", credentials.Source, "expire", credentials.CanExpire)
	}
	return c, nil
}

func loadSettings(ctx context.Context, options Options) (aws.Config, error) {
	choices := []func(*config.LoadOptions) error{
		config.WithLogger(logging.Nop{}),
		// Without a window, the SDK signs with credentials until the very moment that they expire.
		config.WithCredentialsCacheOptions(func(o *aws.CredentialsCacheOptions) {
			o.ExpiryWindow = max(o.ExpiryWindow, time.Minute)
		}),
	}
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
func newTransport(settings aws.Config, connections int, connect time.Duration) *http.Transport {
	base, ok := settings.HTTPClient.(*awshttp.BuildableClient)
	if !ok {
		base = awshttp.NewBuildableClient()
	}
	transport := base.WithDialerOptions(func(dialer *net.Dialer) { dialer.Timeout = connect }).GetTransport()
	// Listings and ranges come on top of the caller's own requests.
	idle := 2 * max(connections, 64)
	transport.MaxIdleConns, transport.MaxIdleConnsPerHost = idle, idle
	transport.MaxConnsPerHost = 0 // an open file holds a connection, so a cap could deadlock
	transport.DisableCompression = true
	return transport
}

func validEndpoint(endpoint string) bool {
	address, err := url.Parse(endpoint)
	isHTTP := err == nil && (address.Scheme == "http" || address.Scheme == "https")
	return isHTTP && address.Host != "" && address.User == nil
}

// probe makes the first request, and moves to the bucket's region if it is told of another.
func (c *client) probe(prefix string) (empty bool, err error) {
	q := query{prefix: prefix, limit: 1}
	var first page
	began := time.Now()
	err = c.retry(c.ctx, probeAttempts, prefix, func(ctx context.Context) (err error) {
		first, err = c.requestPage(ctx, q, nil)
		if region := regionOf(err); region != "" && region != c.api.Options().Region {
			c.log.Debug("changing the region, because the server names another", "region", region)
			c.api = sdk.New(c.api.Options(), func(o *sdk.Options) { o.Region = region })
			first, err = c.requestPage(ctx, q, nil)
		}
		if err != nil && errors.Is(explain(err), errUnreachable) && time.Since(began) >= c.tuning.connect {
			return &failure{text: explain(err).text, kind: errUnreachable} // a wrong address must be told soon
		}
		return err
	})
	c.log.Debug("listed a prefix for the first time", "prefix", prefix, "endpoint", c.endpoint(), "error", err)
	switch {
	case errors.Is(err, errUnreachable), errors.Is(err, errStalled):
		return false, fmt.Errorf("%s: %w", c.endpoint(), err)
	case err == nil && len(first.keys) == 0 && first.next != nil: // a page may be empty and not the last
		holds, err := c.holdsKeys(prefix)
		return !holds, err
	default:
		return len(first.keys) == 0, err
	}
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
