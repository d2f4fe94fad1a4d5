package lint

import (
	"encoding/binary"
	"maps"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/config"
	"github.com/ocfl-lint/ocfl-lint/internal/ocfl"
	"github.com/ocfl-lint/ocfl-lint/rules"
)

// mergeCensuses runs the checks across each root's objects, which no shard could.
func mergeCensuses(shards []*shardReport, t *tally) (findings []rankedFinding) {
	roots := map[string][]shardRoot{}
	for _, s := range shards {
		for _, part := range s.Roots {
			roots[string(part.Rank)] = append(roots[string(part.Rank)], part)
		}
	}
	for _, rank := range slices.Sorted(maps.Keys(roots)) {
		v, invalid := judgeParts(roots[rank])
		t.Suppressed += v.suppressed
		t.InvalidObjects += invalid
		for _, finding := range v.findings {
			findings = append(findings, rankedFinding{finding, []byte(rank)})
		}
	}
	return findings
}

func judgeParts(parts []shardRoot) (v verdict, invalid int) {
	places := placesOfTwins(parts)
	census, valid := ocfl.Census{Root: &ocfl.Root{}}, map[string]bool{}
	if parts[0].HasLayout {
		census.Root.Layout = places
	}
	for id, location := range places {
		census.Add(ocfl.Resident{ID: id, Location: location}, true)
	}
	p := &policy{config: &config.Config{Severity: map[string]string{}}, baseline: &baseline{byFingerprint: map[string]*baselineEntry{}}}
	for _, part := range parts {
		for _, location := range []string{part.TopLevel, part.Nested} {
			if location != "" {
				census.Add(ocfl.Resident{Location: location}, false)
			}
		}
		for _, object := range part.Others {
			valid[object.Location] = object.Valid
			census.Add(ocfl.Resident{ID: object.ID, Location: object.Location}, false)
		}
		maps.Copy(p.config.Severity, part.Severity)
		for _, fingerprint := range part.Hidden {
			p.baseline.add(rules.Finding{Fingerprint: fingerprint})
		}
	}
	s := &sheet{shown: parts[0].Shown, fallback: parts[0].Anchor}
	newSuites(allChecks).census.run(&census, &s.Reporter)
	v = p.judge(s)
	return v, newlyInvalid(v, s.shown, valid)
}

// placesOfTwins returns the objects that are in their place and share an id with
// one that is not. The others in their place cannot have a finding.
func placesOfTwins(parts []shardRoot) reportedPlaces {
	strays := map[uint64]shardObject{}
	for _, part := range parts {
		for _, object := range part.Others {
			strays[keyHash(object.ID)] = object
		}
	}
	places := reportedPlaces{}
	for _, part := range parts {
		for hashes := part.Placed; len(hashes) >= 8; hashes = hashes[8:] {
			if stray, found := strays[binary.BigEndian.Uint64(hashes)]; found {
				places[stray.ID] = stray.Home
			}
		}
	}
	return places
}

// reportedPlaces stands in for a root's layout, with the places that the shards found it to give.
type reportedPlaces map[string]string

func (p reportedPlaces) Path(id string) (string, error) { return p[id], nil }
