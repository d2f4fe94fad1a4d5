package s3

import (
	"fmt"
	"html"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
)

var small = tuning{
	batch: 50, part: 1000, ahead: 3, parts: 4,
	attempts: 4, pause: time.Millisecond, stall: time.Minute, patience: time.Minute, connect: time.Minute,
}

func connect(t *testing.T, prefix string, tuning tuning) *Bucket {
	t.Helper()
	bucket, err := open(t.Context(), s3test.Bucket, prefix, Options{PathStyle: true}, tuning)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { bucket.Close() })
	return bucket
}

func listed(t *testing.T, from store.Dir, path string) store.Dir {
	t.Helper()
	sub, err := from.Sub(path)
	if err == nil {
		_, err = sub.List()
	}
	if err != nil {
		t.Fatal(err)
	}
	return sub
}

// walk returns the sorted paths of all that is not a directory. Like the engine,
// it opens each directory from the top.
func walk(top store.Dir, jobs int) ([]string, error) {
	var (
		group errgroup.Group
		mu    sync.Mutex
		paths []string
		visit func(string) error
	)
	group.SetLimit(jobs - 1)
	visit = func(at string) (err error) {
		dir := top
		if at != "" {
			if dir, err = top.Sub(at); err != nil {
				return err
			}
		}
		entries, err := dir.List()
		for _, entry := range entries {
			child := path.Join(at, entry.Name)
			if entry.Kind != store.Directory {
				mu.Lock()
				paths = append(paths, child)
				mu.Unlock()
			} else if !group.TryGo(func() error { return visit(child) }) && err == nil {
				err = visit(child)
			}
		}
		return err
	}
	err := visit("")
	if waited := group.Wait(); err == nil {
		err = waited
	}
	slices.Sort(paths)
	return paths, err
}

func objects(count int, place func(id string) string) ocfltest.Tree {
	tree := ocfltest.Tree{"0=ocfl_1.1": "ocfl_1.1\n"}
	for i := range count {
		id := fmt.Sprint("urn:", i)
		tree.Add(place(id), ocfltest.NewObject(id, ocfltest.Change{"a": id}).Tree())
	}
	return tree
}

// oddServer lists keys in the ways that gofakes3 does not.
type oddServer struct {
	keys         []string // in the order that they are listed
	page         int
	encodes      bool
	ignoresAfter bool
}

func (o oddServer) serve(w http.ResponseWriter, r s3test.Request, _ http.Handler) {
	query := r.URL.Query()
	prefix := query.Get("prefix")
	var names []string
	seen := map[string]bool{}
	for _, key := range o.keys {
		rest, matches := strings.CutPrefix(key, prefix)
		if !matches || !o.ignoresAfter && key <= query.Get("start-after") {
			continue
		}
		if name, _, deeper := strings.Cut(rest, "/"); deeper && query.Has("delimiter") {
			key = prefix + name + "/"
		}
		if !seen[key] {
			seen[key], names = true, append(names, key)
		}
	}
	start, _ := strconv.Atoi(query.Get("continuation-token"))
	end := min(start+o.page, len(names))
	fmt.Fprintf(w, "<ListBucketResult><IsTruncated>%t</IsTruncated><NextContinuationToken>%d</NextContinuationToken>",
		end < len(names), end)
	spell := html.EscapeString
	if o.encodes {
		spell = url.QueryEscape
		fmt.Fprint(w, "<EncodingType>url</EncodingType>")
	}
	for _, name := range names[start:end] {
		if strings.HasSuffix(name, "/") {
			fmt.Fprintf(w, "<CommonPrefixes><Prefix>%s</Prefix></CommonPrefixes>", spell(name))
		} else {
			fmt.Fprintf(w, "<Contents><Key>%s</Key><Size>1</Size></Contents>", spell(name))
		}
	}
	fmt.Fprint(w, "</ListBucketResult>")
}
