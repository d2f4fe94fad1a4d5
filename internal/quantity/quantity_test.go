package quantity

import (
	"testing"
	"time"
)

const day = 24 * time.Hour

func TestParseBudget(t *testing.T) {
	for text, want := range map[string]Budget{
		"6h": {
			Time: 6 * time.Hour}, "500m": {Time: 500 * time.Minute}, "1h30m": {Time: 90 * time.Minute},
		"2d":    {Time: 2 * day},
		"500GB": {Bytes: 500e9}, "500mb": {Bytes: 500e6}, "1.5 TiB": {Bytes: 3 << 39}, "1B": {Bytes: 1},
		"25%": {Share: WholeShare / 4}, "0.5%": {Share: WholeShare / 200}, "100%": {Share: WholeShare},
	} {
		want.text = text
		if got, err := ParseBudget(text); got != want || err != nil {
			t.Errorf("%q: got %#v, %v", text, got, err)
		}
	}
	for _, text := range []string{
		"", "6", "500M", "0h", "-1h", "0%", "101%", "NaN%", "%", "0GB", "-5GB", "1,5TB", "9000EB", "10EB",
		"5GB/s", "soon",
	} {
		if got, err := ParseBudget(text); err == nil {
			t.Errorf("%q: got %#v", text, got)
		}
	}
}

func TestParseAge(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90d": 90 * day, "2w": 14 * day, "1w1d12h": 8*day + day/2, "0.5d": day / 2, "1s": time.Second,
		"90": 0, "": 0, "0d": 0, "-1d": 0, "d": 0, "1.2.3d": 0, "999999w": 0, "3 months": 0,
	} {
		if got, err := ParseAge(text); got != want || (err == nil) != (want != 0) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

func TestParseRate(t *testing.T) {
	for text, want := range map[string]int64{
		"100MB": 100e6, "100MB/s": 100e6, "1GiB/s": 1 << 30, "100": 0, "0MB": 0, "1MB/h": 0, "100Mbit": 0,
	} {
		if got, err := ParseRate(text); got != want || (err == nil) != (want != 0) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}
