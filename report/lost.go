package report

import (
	"cmp"
	"fmt"
	"path"
	"strings"

	"github.com/ocfl-lint/ocfl-lint/rules"
)

const (
	// lostCode is the code for a known object that is gone.
	lostCode = "HIS003"
	// lostShownSingly is the most lost objects in a row that are still shown one by one.
	lostShownSingly = 3
	// lostNamed is how many objects the joint finding names.
	lostNamed = 5
)

// lostObjects joins consecutive findings of lost objects. When a disk is not mounted, all its objects are
// gone, and the reader needs the directory that they were in rather than a list of them.
type lostObjects struct {
	count int
	// first holds the first lostNamed findings.
	first []rules.Finding
	// dir is the deepest directory that held all the objects.
	dir string
}

func (l *lostObjects) add(f rules.Finding) {
	if l.count == 0 {
		l.dir = f.Path
	}
	for l.dir != "" && !strings.HasPrefix(f.Path, l.dir+"/") {
		parent, _ := path.Split(l.dir)
		l.dir = strings.TrimSuffix(parent, "/")
	}
	l.count += faultCount(f)
	if len(l.first) < lostNamed {
		l.first = append(l.first, f)
	}
}

// take returns the findings to show for the objects added since the last call.
func (l *lostObjects) take() []rules.Finding {
	lost := *l
	*l = lostObjects{}
	if lost.count <= lostShownSingly {
		return lost.first
	}
	var names []string
	for _, f := range lost.first {
		names = append(names, cmp.Or(f.Object, f.Path))
	}
	list := strings.Join(names, ", ")
	if more := lost.count - len(names); more > 0 {
		list += " and " + number(more) + " more"
	}
	return []rules.Finding{{
		Code: lostCode, Severity: lost.first[0].Severity, Path: cmp.Or(lost.dir, "."), Omitted: lost.count,
		Message: fmt.Sprintf("%s known objects are gone from this directory: %s", number(lost.count), list),
		Hint:    "if they are on a separate disk, check that it is mounted; add -v to see each object",
	}}
}
