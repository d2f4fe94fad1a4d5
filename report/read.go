package report

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// ReadJSON reads a report in the json format, and calls each for its findings in
// order. It stops at the first error of each, and returns it. After any error, do not
// rely on the findings that were passed so far.
//
// The report may have a byte-order mark, and may be UTF-16 as PowerShell writes
// it. Fields that a later release added are ignored.
func ReadJSON(r io.Reader, each func(rules.Finding) error) (Summary, error) {
	reader := jsonReader{
		decoder: jsontext.NewDecoder(transform.NewReader(r, unicode.BOMOverride(transform.Nop))),
		each:    each,
	}
	if err := reader.report(); err != nil {
		return Summary{}, err
	}
	return convertSummary(reader.summary, escape.RestoreBytes), nil
}

type jsonReader struct {
	decoder *jsontext.Decoder
	each    func(rules.Finding) error
	summary Summary
}

func (r *jsonReader) report() error {
	if err := r.expect('{', "it is not a JSON object"); err != nil {
		return err
	}
	// The members may come in any order, since a tool such as jq may have sorted them.
	missing := []string{"formatVersion", "tool", "findings", "summary"}
	for r.decoder.PeekKind() != '}' {
		token, err := r.decoder.ReadToken()
		if err != nil {
			return r.explain(err)
		}
		name := token.String()
		missing = slices.DeleteFunc(missing, func(wanted string) bool { return wanted == name })
		if err := r.member(name); err != nil {
			return err
		}
	}
	if _, err := r.decoder.ReadToken(); err != nil {
		return r.explain(err)
	}
	if len(missing) > 0 {
		return notReport("it has no %q", missing[0])
	}
	if _, err := r.decoder.ReadToken(); !errors.Is(err, io.EOF) {
		return notReport("more text follows the end of the report")
	}
	return nil
}

func (r *jsonReader) member(name string) error {
	switch name {
	case "formatVersion":
		return r.version()
	case "tool":
		var writer tool
		if err := r.decode(&writer); err != nil || writer.Name == toolName {
			return err
		}
		return notReport("it was written by %q", clip(writer.Name, longestName))
	case "findings":
		return r.findings()
	case "summary":
		if r.decoder.PeekKind() == 'n' {
			return notReport("its summary is null")
		}
		return r.decode(&r.summary)
	}
	return r.explain(r.decoder.SkipValue())
}

func (r *jsonReader) version() error {
	var version int
	switch err := r.decode(&version); {
	case err != nil:
		return err
	case version > formatVersion:
		return fmt.Errorf("the report has format version %d, and this ocfl-lint reads only up to %d: upgrade ocfl-lint",
			version, formatVersion)
	case version < 1:
		return notReport("its formatVersion is %d", version)
	}
	return nil
}

func (r *jsonReader) findings() error {
	if err := r.expect('[', "its findings are not an array"); err != nil {
		return err
	}
	for n := 1; r.decoder.PeekKind() != ']'; n++ {
		var f rules.Finding
		if err := r.decode(&f); err != nil {
			return err
		}
		if f.Code == "" || !slices.Contains(severities[:], f.Severity) {
			return notReport("finding %d lacks a code or a known severity", n)
		}
		if err := r.each(convertFinding(f, escape.RestoreBytes)); err != nil {
			return err
		}
	}
	_, err := r.decoder.ReadToken()
	return r.explain(err)
}

func (r *jsonReader) expect(kind jsontext.Kind, otherwise string) error {
	token, err := r.decoder.ReadToken()
	if err == nil && token.Kind() != kind {
		return notReport("%s", otherwise)
	}
	return r.explain(err)
}

func (r *jsonReader) decode(into any) error { return r.explain(json.UnmarshalDecode(r.decoder, into)) }

// explain rewords an error of the decoder for the user. The error may be nil.
func (r *jsonReader) explain(err error) error {
	if errors.Is(err, io.EOF) && r.decoder.InputOffset() == 0 {
		return notReport("it is empty")
	}
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the report is cut short: the run that wrote it may not have finished")
	}
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		return notReport("it is not well-formed JSON at byte %d", syntax.ByteOffset)
	}
	if semantic, ok := errors.AsType[*json.SemanticError](err); ok {
		return notReport("the value at %s is of the wrong type", escape.Text(string(semantic.JSONPointer)))
	}
	return err
}

func notReport(reason string, args ...any) error {
	return fmt.Errorf("not a JSON report of ocfl-lint: "+reason, args...)
}
