// Package quantity parses the times, sizes and shares that flags take.
package quantity

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// Budget limits a run to a time, a size or a share of the objects. The zero
// value is no limit.
type Budget struct {
	text  string
	Time  time.Duration
	Bytes int64
	// Share is in parts of WholeShare, so that 7% of 100 is exactly 7.
	Share int64
}

// WholeShare is a Share of 100%.
const WholeShare = 100_000_000

// ParseBudget reads a time ("6h"), a size ("500GB") or a share ("25%").
func ParseBudget(text string) (Budget, error) {
	b := Budget{text: strings.TrimSpace(text)}
	if number, ok := strings.CutSuffix(b.text, "%"); ok {
		percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
		if err != nil || !(percent > 0 && percent <= 100) {
			return Budget{}, fmt.Errorf("%q is not a share above 0%% and up to 100%%", text)
		}
		b.Share = max(1, int64(math.Round(percent*WholeShare/100)))
		return b, nil
	}
	b.Time, b.Bytes = parseDuration(b.text), parseSize(b.text)
	if b.Time <= 0 && b.Bytes <= 0 {
		return Budget{}, fmt.Errorf(
			"%q is not a time (6h), a size (500GB) or a share of the objects (25%%) above zero", text)
	}
	return b, nil
}

// IsZero reports whether there is no limit.
func (b Budget) IsZero() bool { return b == Budget{} }

// String returns the budget as it was given.
func (b Budget) String() string { return b.text }

// ParseAge reads a time in seconds, minutes, hours, days or weeks: "90d", "1d12h".
func ParseAge(text string) (time.Duration, error) {
	age := parseDuration(strings.TrimSpace(text))
	if age <= 0 {
		return 0, fmt.Errorf("%q is not a time above zero, such as 36h, 90d or 26w", text)
	}
	return age, nil
}

// ParseRate reads bytes a second: "100MB" or "100MB/s".
func ParseRate(text string) (int64, error) {
	rate := parseSize(strings.TrimSuffix(strings.TrimSpace(text), "/s"))
	if rate <= 0 {
		return 0, fmt.Errorf("%q is not a rate above zero, such as 100MB/s or 1GiB/s", text)
	}
	return rate, nil
}

var (
	// A size ends in B, since "500m" is a time. A comma is refused, since "1,5TB"
	// could mean 1.5 TB or 15 TB.
	sizePattern = regexp.MustCompile(`(?i)^\d*\.?\d+ ?([kmgtpe]i?)?b$`)
	daysPattern = regexp.MustCompile(`[\d.]+[dw]`)
)

// parseSize gives zero for text that is no size.
func parseSize(text string) int64 {
	size, err := humanize.ParseBytes(text)
	if err != nil || !sizePattern.MatchString(text) || size > math.MaxInt64 {
		return 0
	}
	return int64(size)
}

// parseDuration gives zero for text that is no time.
func parseDuration(text string) time.Duration {
	inHours := daysPattern.ReplaceAllStringFunc(text, func(part string) string {
		days, err := strconv.ParseFloat(part[:len(part)-1], 64)
		if err != nil {
			return part
		}
		if strings.HasSuffix(part, "w") {
			days *= 7
		}
		return strconv.FormatFloat(days*24, 'f', -1, 64) + "h"
	})
	duration, _ := time.ParseDuration(inHours)
	return duration
}
