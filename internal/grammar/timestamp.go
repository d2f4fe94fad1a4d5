// Package grammar reads dates and URIs exactly as their RFCs define them, which Go's own parsers do not.
package grammar

import (
	"strings"
	"time"
)

// ParseTimestamp reads a date and time by the grammar of RFC 3339. Unlike time.Parse, it accepts lower-case "t"
// and "z" and second 60, and refuses a decimal comma and a one-digit hour.
func ParseTimestamp(text string) (moment time.Time, valid bool) {
	const dateAndTime = "0000-00-00T00:00:00"
	if len(text) <= len(dateAndTime) || !fits(text[:len(dateAndTime)], dateAndTime) {
		return time.Time{}, false
	}
	nanoseconds, zone := cutFraction(text[len(dateAndTime):])
	offset, valid := parseOffset(zone)
	year, month, day := number(text[0:4]), time.Month(number(text[5:7])), number(text[8:10])
	hour, minute, second := number(text[11:13]), number(text[14:16]), number(text[17:19])
	date := time.Date(year, month, day, 0, 0, 0, nanoseconds, time.UTC)
	if !valid || date.Month() != month || date.Day() != day || hour > 23 || minute > 59 || second > 60 {
		return time.Time{}, false
	}
	return date.Add(time.Duration(hour*3600+minute*60+second)*time.Second - offset), true
}

// fits compares text with a pattern in which "0" stands for any digit.
func fits(text, pattern string) bool {
	if len(text) != len(pattern) {
		return false
	}
	for i := range len(pattern) {
		c := text[i]
		if c != pattern[i] && (pattern[i] != '0' || c < '0' || c > '9') && (pattern[i] != 'T' || c != 't') {
			return false
		}
	}
	return true
}

func number(digits string) (n int) {
	for _, digit := range digits {
		n = 10*n + int(digit-'0')
	}
	return n
}

func cutFraction(text string) (nanoseconds int, rest string) {
	const places = "000000000"
	digits, found := strings.CutPrefix(text, ".")
	if !found {
		return 0, text
	}
	if rest = strings.TrimLeft(digits, "0123456789"); len(rest) == len(digits) {
		return 0, text
	}
	return number((digits[:len(digits)-len(rest)] + places)[:len(places)]), rest
}

func parseOffset(zone string) (offset time.Duration, valid bool) {
	if !fits(zone, "+00:00") && !fits(zone, "-00:00") {
		return 0, zone == "Z" || zone == "z"
	}
	hours, minutes := number(zone[1:3]), number(zone[4:6])
	if offset = time.Duration(hours*60+minutes) * time.Minute; zone[0] == '-' {
		offset = -offset
	}
	return offset, hours <= 23 && minutes <= 59
}
