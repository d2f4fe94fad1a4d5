package gitdiff

import (
	"fmt"
	"maps"
	"slices"
)

// gaps collects the reasons why some history was not compared.
type gaps struct {
	general []string
	// objects holds the objects for each reason, so that many of them take one sentence.
	objects map[string][]string
}

func (g *gaps) add(format string, args ...any) {
	if sentence := fmt.Sprintf(format, args...); !slices.Contains(g.general, sentence) {
		g.general = append(g.general, sentence)
	}
}

func (g *gaps) addObject(shown, reason string) {
	if g.objects == nil {
		g.objects = map[string][]string{}
	}
	g.objects[reason] = append(g.objects[reason], shown)
}

func (g *gaps) sentences() []string {
	all := slices.Clone(g.general)
	for _, reason := range slices.Sorted(maps.Keys(g.objects)) {
		objects := slices.Compact(g.objects[reason])
		sentence := fmt.Sprintf("The history of %s was not compared, because %s.", objects[0], reason)
		if len(objects) > 1 {
			sentence += fmt.Sprintf(" This holds for %d objects in all.", len(objects))
		}
		all = append(all, sentence)
	}
	return all
}
