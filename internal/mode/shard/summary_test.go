package shard

import (
	"reflect"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/report"
)

// counts returns the integer fields of a struct by their names.
func counts[T report.Ledger | report.Copy](value *T) map[string]reflect.Value {
	fields := map[string]reflect.Value{}
	for field, v := range reflect.ValueOf(value).Elem().Fields() {
		if v.CanInt() {
			fields[field.Name] = v
		}
	}
	return fields
}

// A count that is added to the report types later must be summed too.
func TestEveryCountIsSummed(t *testing.T) {
	part := report.Summary{Ledger: &report.Ledger{}, Copies: []report.Copy{{Ledger: &report.Ledger{}}}}
	all := func(s report.Summary) []map[string]reflect.Value {
		return []map[string]reflect.Value{counts(s.Ledger), counts(&s.Copies[0]), counts(s.Copies[0].Ledger)}
	}
	for _, fields := range all(part) {
		for _, v := range fields {
			v.SetInt(3)
		}
	}
	for _, fields := range all(sumSummaries([]*shardReport{{summary: part}, {summary: part}})) {
		for name, v := range fields {
			if v.Int() != 6 {
				t.Errorf("%s is %d, want 6", name, v.Int())
			}
		}
	}
}
