package ledger

import (
	"cmp"
	"encoding/binary"
	"errors"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/history"
)

const printSize = len(history.Print{})

// encode packs a record but for its id: the algorithm, then each version's name
// and three prints. A name follows its length.
func encode(r *history.Record) string {
	data := appendName(make([]byte, 0, 16+len(r.Versions)*(8+3*printSize)), r.Algorithm)
	for _, v := range r.Versions {
		data = appendName(data, v.Name)
		data = append(append(append(data, v.Shape[:]...), v.State[:]...), v.Seal[:]...)
	}
	return string(data)
}

func appendName(data []byte, name string) []byte {
	return append(binary.AppendUvarint(data, uint64(len(name))), name...)
}

// decode undoes encode. It gives nil for the empty string.
func decode(id, data string) (*history.Record, error) {
	if data == "" {
		return nil, nil
	}
	r := &history.Record{ID: id}
	var ok bool
	if r.Algorithm, data, ok = cutName(data); !ok {
		return nil, errors.New(damaged)
	}
	for data != "" {
		var v history.Version
		if v.Name, data, ok = cutName(data); !ok || len(data) < 3*printSize {
			return nil, errors.New(damaged)
		}
		copy(v.Shape[:], data)
		copy(v.State[:], data[printSize:])
		copy(v.Seal[:], data[2*printSize:])
		data = data[3*printSize:]
		r.Versions = append(r.Versions, v)
	}
	return r, nil
}

func cutName(data string) (name, rest string, ok bool) {
	size, n := binary.Uvarint([]byte(data[:min(len(data), binary.MaxVarintLen64)]))
	if n <= 0 || size > uint64(len(data)-n) {
		return "", "", false
	}
	return data[n:][:size], data[n:][size:], true
}

// completed fills in from the known record the prints that could not be taken
// this time, so that one unreadable file does not wipe the memory of it.
func completed(observed, known *history.Record) *history.Record {
	r := *observed
	r.Versions = slices.Clone(r.Versions)
	for i := range min(len(r.Versions), len(known.Versions)) {
		v, old := &r.Versions[i], known.Versions[i]
		if v.Name != old.Name {
			break
		}
		v.Shape, v.Seal = cmp.Or(v.Shape, old.Shape), cmp.Or(v.Seal, old.Seal)
		if r.Algorithm == known.Algorithm {
			v.State = cmp.Or(v.State, old.State)
		}
	}
	return &r
}
