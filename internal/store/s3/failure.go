package s3

import (
	"crypto/tls"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"regexp"

	"github.com/aws/aws-sdk-go-v2/aws/retry"
	"github.com/aws/aws-sdk-go-v2/credentials/processcreds"
	"github.com/aws/aws-sdk-go-v2/credentials/ssocreds"
	"github.com/aws/smithy-go"
	smithyhttp "github.com/aws/smithy-go/transport/http"

	"github.com/ocfl-lint/ocfl-lint/internal/store"
)

// failure is an error in our own words. Those of the SDK and of the server hold
// request ids, which would change every fingerprint, and may quote credentials.
type failure struct {
	text      string
	kind      error // what it matches, if anything
	transient bool
}

func (f *failure) Error() string { return f.text }
func (f *failure) Unwrap() error { return f.kind }

var (
	errUnreachable = errors.New("the server cannot be reached")
	errNoSuchKey   = errors.New("no such key")
	errBadRequest  = errors.New("bad request")

	errStalled    = &failure{text: "the server stopped answering (--s3-timeout allows it more time)", transient: true}
	errBroken     = &failure{text: "the reply of the server broke off or makes no sense", transient: true}
	errUnknownKey = &failure{text: "the credentials were refused: the server does not know the access key"}
	errExpired    = &failure{text: "the credentials were refused: the session token has expired"}
	errDenied     = &failure{text: "access denied", kind: fs.ErrPermission}
	errReplaced   = &failure{text: "the file was replaced while it was read", kind: store.ErrChanged}
)

var failureByCode = map[string]*failure{
	"NoSuchBucket":                 {text: "no such bucket"},
	"NoSuchKey":                    {text: "it is listed, but the server has no such key", kind: errNoSuchKey},
	"AccessDenied":                 errDenied,
	"InvalidAccessKeyId":           errUnknownKey,
	"XAdminUserNotFound":           errUnknownKey, // versitygw
	"SignatureDoesNotMatch":        {text: "the credentials were refused: the secret key does not match"},
	"InvalidToken":                 {text: "the credentials were refused: the session token is not valid"},
	"ExpiredToken":                 errExpired,
	"ExpiredTokenException":        errExpired,
	"TokenRefreshRequired":         errExpired,
	"RequestTimeTooSkewed":         {text: "the credentials were refused: this clock is too far from the server's"},
	"AuthorizationHeaderMalformed": {text: "the signature was refused: check that AWS_REGION is the server's region"},
	"InvalidObjectState":           {text: "it is in cold storage", kind: store.ErrOffline},
	"PreconditionFailed":           errReplaced,
	"RequestTimeout":               errStalled,
}

var plainCode = regexp.MustCompile(`^[A-Za-z.]{1,48}$`)

// explain describes the error of a request, and says whether to try again.
func explain(err error) *failure {
	if known, ok := errors.AsType[*failure](err); ok {
		return known
	}
	if reply := replyOf(err); reply != nil && reply.StatusCode >= http.StatusMultipleChoices {
		return explainRefusal(reply.StatusCode, codeOf(err))
	}
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return unreachable("its certificate is not trusted for that name (AWS_CA_BUNDLE names others to trust)", false)
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return unreachable("it does not speak HTTPS", false)
	}
	if _, ok := errors.AsType[*net.DNSError](err); ok {
		return unreachable("its host name was not found (a self-hosted store may need --s3-path-style)", true)
	}
	if op, ok := errors.AsType[*net.OpError](err); ok && (op.Op == "dial" || op.Op == "proxyconnect") {
		return unreachable(innermost(op).Error(), true)
	}
	if _, sent := errors.AsType[*smithyhttp.ResponseError](err); !sent && isOperation(err) {
		const text = "the request could not be made: check the bucket's name, the region and the credentials"
		return &failure{text: text, transient: true}
	}
	return errBroken
}

func explainRefusal(status int, code string) *failure {
	if known := failureByCode[code]; known != nil {
		return known
	}
	if _, throttled := retry.DefaultThrottleErrorCodes[code]; throttled { // with any status
		return &failure{text: "the server kept asking for fewer requests (" + code + ")", transient: true}
	}
	refusal := &failure{text: fmt.Sprintf("the server answered with status %d", status)}
	if plainCode.MatchString(code) {
		refusal.text += " (" + code + ")"
	}
	switch status {
	case http.StatusBadRequest:
		refusal.kind = errBadRequest
		_, refusal.transient = retry.DefaultRetryableErrorCodes[code]
	case http.StatusUnauthorized, http.StatusForbidden:
		refusal.kind = fs.ErrPermission
	case http.StatusRequestTimeout, http.StatusTooManyRequests:
		refusal.transient = true
	default:
		refusal.transient = status >= http.StatusInternalServerError && status != http.StatusNotImplemented
	}
	return refusal
}

func unreachable(why string, transient bool) *failure {
	return &failure{text: errUnreachable.Error() + ": " + why, kind: errUnreachable, transient: transient}
}

// explainCredentials never quotes the error, which may hold the output of a credential process.
func explainCredentials(err error) error {
	if _, ok := errors.AsType[*processcreds.ProviderError](err); ok {
		return errors.New("the credential_process of the profile gave no credentials")
	}
	if _, ok := errors.AsType[*ssocreds.InvalidTokenError](err); ok {
		return errors.New(`the SSO session has expired: run "aws sso login"`)
	}
	if code := codeOf(err); plainCode.MatchString(code) {
		return fmt.Errorf("no credentials were granted (%s)", code)
	}
	return errors.New("no credentials were found: " +
		"set AWS_PROFILE, or AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or use --s3-anonymous")
}

func replyOf(err error) *smithyhttp.Response {
	failed, ok := errors.AsType[*smithyhttp.ResponseError](err)
	if ok && failed.Response != nil && failed.Response.Response != nil {
		return failed.Response
	}
	return nil
}

func codeOf(err error) string {
	if refusal, ok := errors.AsType[smithy.APIError](err); ok {
		return refusal.ErrorCode()
	}
	return ""
}

func isOperation(err error) bool {
	_, ok := errors.AsType[*smithy.OperationError](err)
	return ok
}

func innermost(err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return err
}
