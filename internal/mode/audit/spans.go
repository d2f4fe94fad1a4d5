package audit

import (
	"strconv"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/ledger"
)

// span is a stretch of consecutive runs. A list of them is stored as "1-30 34 38".
type span struct{ first, last int64 }

// maxSpans keeps an object's row short. Older spans move to an event.
const maxSpans = 32

// addRun adds a run to a list whose runs are all earlier. It returns an event of that kind if the list was full.
func addRun(list *string, run int64, kind string) (events []ledger.Event) {
	number, start := strconv.FormatInt(run, 10), strings.LastIndexByte(*list, ' ')+1
	switch latest := parseSpan((*list)[start:]); {
	case *list == "":
		*list = number
	case latest.last == run:
	case latest.last == run-1:
		*list = (*list)[:start] + strconv.FormatInt(latest.first, 10) + "-" + number
	case strings.Count(*list, " ")+1 >= maxSpans:
		events, *list = event(kind, *list), number
	default:
		*list += " " + number
	}
	return events
}

// lastRunIn returns zero for an empty list.
func lastRunIn(list string) int64 { return parseSpan(list[strings.LastIndexByte(list, ' ')+1:]).last }

func parseSpans(list string) (spans []span) {
	for text := range strings.FieldsSeq(list) {
		spans = append(spans, parseSpan(text))
	}
	return spans
}

// parseSpan gives run 0, which does not exist, for text that is no span.
func parseSpan(text string) span {
	if text == "" {
		return span{}
	}
	from, to, isRange := strings.Cut(text, "-")
	first, _ := strconv.ParseInt(from, 10, 64)
	if !isRange {
		return span{first, first}
	}
	last, _ := strconv.ParseInt(to, 10, 64)
	return span{first, max(first, last)}
}
