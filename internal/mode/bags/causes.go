package bags

import (
	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
	"github.com/ocfl-lint/ocfl-lint/internal/ext/versionbag"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl/load"
)

// causes remembers what a second read has shown of each file that fails a bag's digest.
type causes map[causeKey]*cause.Diagnosis

type causeKey struct {
	file      *ocfl.ContentFile
	algorithm digest.Algorithm
}

// find sets the cause of a mismatch, such as converted line endings, if the bytes show it.
func (c *causes) find(r *load.Reader, file *ocfl.ContentFile, m *versionbag.Mismatch) {
	if !file.Hashed {
		return
	}
	key := causeKey{file, m.Manifest.Algorithm}
	diagnosis, known := (*c)[key]
	if !known {
		if *c == nil {
			*c = causes{}
		}
		diagnosis = diagnose(r, key)
		(*c)[key] = diagnosis
	}
	if diagnosis != nil {
		m.Cause = diagnosis.Explain(key.algorithm, m.Entry.Digest)
	}
}

// diagnose returns nil after an error. The mismatch is certain without it, and only its hint is lost.
func diagnose(r *load.Reader, key causeKey) *cause.Diagnosis {
	stream, err := r.Open(key.file.Node)
	if err != nil {
		return nil
	}
	defer stream.Close()
	diagnosis, err := cause.Examine(r.Context(), stream, digest.Set(0).With(key.algorithm))
	if err != nil {
		return nil
	}
	return diagnosis
}
