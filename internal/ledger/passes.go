package ledger

import (
	"slices"
	"strconv"
	"strings"
)

// maxSpans bounds an object's list of good verifications. It is 25 years of
// quarterly ones, and any number in consecutive runs make one span.
const maxSpans = 100

// span is a stretch of consecutive runs. A list of them is kept as "1-30 34 38".
type span struct{ first, last int64 }

// withPass adds a run to a list whose runs are all earlier. Past maxSpans, the
// oldest span but the very first is dropped.
func withPass(passes string, run int64) string {
	number := strconv.FormatInt(run, 10)
	if passes == "" {
		return number
	}
	start := strings.LastIndexByte(passes, ' ') + 1
	if latest := parseSpan(passes[start:]); latest.last == run-1 {
		return passes[:start] + strconv.FormatInt(latest.first, 10) + "-" + number
	}
	if spans := strings.Count(passes, " ") + 1; spans >= maxSpans {
		passes = strings.Join(slices.Delete(strings.Fields(passes), 1, 2+spans-maxSpans), " ")
	}
	return passes + " " + number
}

// lastPass returns the last run of a list, or zero.
func lastPass(passes string) int64 {
	return parseSpan(passes[strings.LastIndexByte(passes, ' ')+1:]).last
}

func parseSpans(passes string) []span {
	var spans []span
	for text := range strings.FieldsSeq(passes) {
		spans = append(spans, parseSpan(text))
	}
	return spans
}

// parseSpan gives run 0, which never was, for text that is no span.
func parseSpan(text string) span {
	from, to, _ := strings.Cut(text, "-")
	first, _ := strconv.ParseInt(from, 10, 64)
	last, _ := strconv.ParseInt(to, 10, 64)
	return span{first, max(first, last)}
}
