package report

import (
	"fmt"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

// pageData is the findings as page/page.js reads them. Most of their text repeats,
// so each text is held once and a row refers to it by index.
type pageData struct {
	Texts []string `json:"texts"`
	// Rows holds the finding's weight, and then the texts in the order of the script's fields.
	Rows [][]int `json:"rows"`
}

func (s settings) pageData(findings []rules.Finding) pageData {
	data := pageData{Texts: []string{}, Rows: make([][]int, 0, len(findings))}
	indexes := map[string]int{}
	for _, f := range findings {
		e := s.entry(f)
		texts := []string{
			e.code, string(e.severity), e.object, e.objectPath, e.place,
			e.message, e.hint, e.excerpt.before, e.excerpt.token, e.excerpt.after,
		}
		row := append(make([]int, 0, 1+len(texts)), faultCount(f))
		for _, text := range texts {
			index, known := indexes[text]
			if !known {
				index = len(data.Texts)
				indexes[text], data.Texts = index, append(data.Texts, text)
			}
			row = append(row, index)
		}
		data.Rows = append(data.Rows, row)
	}
	return data
}

// ageBar is one bar in the chart of verification age.
type ageBar struct {
	Label   string
	Objects int
	// Percent is the bar's length, against the longest.
	Percent float64
	Never   bool
}

func ageBars(ledger *Ledger) []ageBar {
	if ledger == nil {
		return nil
	}
	var bars []ageBar
	younger := 0
	for _, band := range ledger.Ages {
		bars = append(bars, ageBar{Label: ageLabel(younger, band.MaxDays), Objects: band.Objects})
		younger = band.MaxDays
	}
	bars = append(bars, ageBar{Label: "Never verified", Objects: ledger.NeverVerified, Never: true})
	longest := 1
	for _, bar := range bars {
		longest = max(longest, bar.Objects)
	}
	for i := range bars {
		if bars[i].Objects > 0 {
			// One overdue object among a million must still show.
			bars[i].Percent = max(100*float64(bars[i].Objects)/float64(longest), 0.5)
		}
	}
	return bars
}

func ageLabel(fromDays, toDays int) string {
	switch {
	case toDays == 0:
		return "Over " + count(fromDays, "day")
	case fromDays == 0:
		return "Up to " + count(toDays, "day")
	}
	return fmt.Sprintf("%d to %d days", fromDays, toDays)
}
