package draft

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// ISO 8601 allows more than the RFC 3339 of OCFL 1.x: no separators, no zone, no
// seconds, a decimal comma, and dates by week or by day of the year.
var (
	weekDate  = regexp.MustCompile(`^(\d{4})-?W(0[1-9]|[1-4]\d|5[0-3])-?[1-7]$`)
	timeOfDay = regexp.MustCompile(`^(([01]\d|2[0-3])(:?[0-5]\d(:?([0-5]\d|60))?)?([.,]\d+)?|24(:?00){0,2})` +
		`(Z|[+-]([01]\d|2[0-3])(:?[0-5]\d)?)?$`)
)

func isDateAndTime(text string) bool {
	date, clock, _ := strings.Cut(strings.ToUpper(text), "T")
	return isDate(date) && timeOfDay.MatchString(clock)
}

func isDate(text string) bool {
	for _, form := range []string{"2006-01-02", "20060102", "2006-002", "2006002"} {
		if _, err := time.Parse(form, text); err == nil {
			return true
		}
	}
	parts := weekDate.FindStringSubmatch(text)
	if parts == nil {
		return false
	}
	year, _ := strconv.Atoi(parts[1]) // the pattern let only digits through
	_, lastWeek := time.Date(year, time.December, 28, 0, 0, 0, 0, time.UTC).ISOWeek()
	return parts[2] <= strconv.Itoa(lastWeek)
}
