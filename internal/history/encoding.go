package history

import (
	"encoding/binary"
	"errors"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/internal/pack"
)

// secondEncoding starts what Encode writes. The first encoding started with a varint, and never with this one.
const secondEncoding = "\x80\x00"

// Encode packs a record, except for its id. It gives "" for nil.
//
// After the mark of the encoding comes the count of tentative versions. Each version then has its name, its
// algorithm or "" for that of the version before, its three hashes, and six numbers of details.
func Encode(r *Record) string {
	if r == nil {
		return ""
	}
	data := append(make([]byte, 0, 16+80*len(r.Versions)), secondEncoding...)
	data = pack.AppendNumber(data, r.Tentative)
	for i := range r.Versions {
		v := &r.Versions[i]
		algorithm := v.Algorithm
		if i > 0 && algorithm == r.Versions[i-1].Algorithm {
			algorithm = ""
		}
		data = pack.AppendText(pack.AppendText(data, v.Name), algorithm)
		data = append(append(append(data, v.Shape[:]...), v.State[:]...), v.Inventory[:]...)
		for _, number := range v.details.fields() {
			data = binary.BigEndian.AppendUint32(data, *number)
		}
	}
	return string(data)
}

func (d *details) fields() [6]*uint32 {
	return [...]*uint32{&d.created, &d.message, &d.user, &d.logicalPaths, &d.content.plain, &d.content.weighted}
}

// Decode unpacks a record. It gives nil for "".
//
// It also reads the first encoding: the algorithm, and then each version's name and three hashes.
func Decode(id, data string) (*Record, error) {
	if data == "" {
		return nil, nil
	}
	rest, isSecond := strings.CutPrefix(data, secondEncoding)
	in, r, algorithm := pack.NewReader(rest), &Record{ID: id}, ""
	if isSecond {
		r.Tentative = in.Number()
	} else {
		algorithm = in.Text()
	}
	const bytesOfAVersion = 76
	r.Versions = make([]Version, 0, len(rest)/bytesOfAVersion)
	for in.More() {
		v := Version{Name: in.Text()}
		if isSecond {
			if named := in.Text(); named != "" {
				algorithm = named
			}
		}
		v.Algorithm = algorithm
		in.Fill(v.Shape[:])
		in.Fill(v.State[:])
		in.Fill(v.Inventory[:])
		if isSecond {
			for _, number := range v.details.fields() {
				var bytes [4]byte
				in.Fill(bytes[:])
				*number = binary.BigEndian.Uint32(bytes[:])
			}
		}
		r.Versions = append(r.Versions, v)
	}
	if in.Failed() || r.Tentative >= len(r.Versions) {
		return nil, errors.New("a stored history is damaged")
	}
	return r, nil
}
