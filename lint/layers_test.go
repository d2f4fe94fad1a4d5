package lint_test

import (
	"archive/zip"
	"maps"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/ocfl-lint/ocfl-lint/internal/ocfltest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/archive/archivetest"
	"github.com/ocfl-lint/ocfl-lint/internal/store/s3/s3test"
	"github.com/ocfl-lint/ocfl-lint/internal/store/storetest"
	"github.com/ocfl-lint/ocfl-lint/lint"
)

const (
	layersAddress = "layers:vault/staging,vault/archive"
	archivedLayer = "vault/archive/1750000000001.zip"
	openLayer     = "vault/staging/1750000000002"
)

// twoLayers returns a root with two objects, and what a second version of urn:a adds to it.
func twoLayers() (first, second ocfltest.Tree) {
	v1, other := ocfltest.Change{"a.txt": "alpha"}, ocfltest.NewObject("urn:b", ocfltest.Change{"b.txt": "beta"})
	first = ocfltest.Root(ocfltest.NewObject("urn:a", v1), other)
	second = ocfltest.Root(ocfltest.NewObject("urn:a", v1, ocfltest.Change{"c.txt": "gamma"}), other)
	maps.DeleteFunc(second, func(path, data string) bool { return first[path] == data })
	return first, second
}

func vaultOfLayers(t *testing.T, first, second ocfltest.Tree) ocfltest.Tree {
	t.Helper()
	tree := ocfltest.Tree{archivedLayer: string(archivetest.Zip(t, first, zip.Deflate))}
	tree.Add(openLayer, second)
	return tree
}

func archiveOpenLayer(t *testing.T, files ocfltest.Tree) {
	t.Helper()
	succeeds(t, os.WriteFile("vault/archive/1750000000002.tar", archivetest.Tar(t, files), 0o644))
	succeeds(t, os.RemoveAll(openLayer))
}

func TestFindingNamesItsLayer(t *testing.T) {
	first, second := twoLayers()
	object := ocfltest.ObjectPath("urn:a")
	first[object+"/v1/content/a.txt"], second[object+"/v2/content/c.txt"] = "alphA", "gammA"
	delete(first, ocfltest.ObjectPath("urn:b")+"/v1/content/b.txt")
	first[ocfltest.ObjectPath("urn:b")+"/v1/content/other.txt"] = "x"
	tree := vaultOfLayers(t, first, second)
	t.Chdir(tree.TempDir(t))
	onDisk := run(t, paths(layersAddress)).expect(t, "E023 E092 E092 E092").expectObjects(t, 2)
	onDisk.expectText(t, archivedLayer+"/"+object+"/v1/content/a.txt: ", openLayer+"/"+object+"/v2/content/c.txt: ",
		layersAddress+"/"+ocfltest.ObjectPath("urn:b")+"/v1/content/b.txt: ")

	s3test.Start(t, tree)
	inBucket := run(t, lint.Options{Paths: []string{"layers:s3://vault/vault/staging,s3://vault/vault/archive"},
		S3PathStyle: true})
	if got := strings.ReplaceAll(inBucket.String(), "s3://vault/", ""); got != onDisk.String() {
		t.Errorf("in a bucket:\n%s\non disk:\n%s", got, onDisk)
	}
}

func TestConfigNamesLayers(t *testing.T) {
	first, second := twoLayers()
	second[ocfltest.ObjectPath("urn:a")+"/v2/content/c.txt"] = "gammA"
	for _, policy := range []string{
		"ignore: [{code: E092, reason: r, path: '" + layersAddress + "/**/c.txt'}]",
		"ignore: [{code: E092, reason: r, path: " + openLayer + "}]",
		"exclude: ['" + layersAddress + "/" + ocfltest.ObjectPath("urn:a") + "']",
	} {
		tree := vaultOfLayers(t, first, second)
		tree["config.yaml"], tree["elsewhere/"] = "paths: ['"+layersAddress+"']\n"+policy, ""
		t.Chdir(tree.TempDir(t) + "/elsewhere")
		run(t, lint.Options{Config: "../config.yaml"}).expect(t, "")
	}
}

func TestUnreadableLayerDamagesNoObject(t *testing.T) {
	first, second := twoLayers()
	tree := vaultOfLayers(t, first, second)
	tree[archivedLayer] = tree[archivedLayer][:1000]
	t.Chdir(tree.TempDir(t))
	run(t, paths(layersAddress)).expect(t, "RUN001").expectText(t, archivedLayer+": error RUN001")
	run(t, paths("layers:vault/staging")).expect(t, "RUN001").expectText(t, "first layer is probably missing")
	for _, address := range []string{"layers:", layersAddress + ",", "layers:vault/nowhere",
		"layers:" + archivedLayer} {
		if _, err := tryRun(t, paths(address)); err == nil {
			t.Errorf("%s is accepted", address)
		}
	}
}

func TestPlainPathToLayersGivesTheAddress(t *testing.T) {
	first, second := twoLayers()
	t.Chdir(vaultOfLayers(t, first, second).TempDir(t))
	for _, path := range []string{".", "vault", "vault/staging", "vault/archive", openLayer} {
		for _, archives := range []bool{false, true} {
			run(t, lint.Options{Paths: []string{path}, Archives: archives}).expect(t, "RUN012").
				expectText(t, layersAddress+" ")
		}
	}
	run(t, paths(archivedLayer)).expect(t, "").expectObjects(t, 2)
	archiveOpenLayer(t, second)
	for _, path := range []string{"vault", "vault/archive/1750000000002.tar"} {
		run(t, paths(path)).expect(t, "RUN012").expectText(t, layersAddress+" ")
	}
}

func TestLongNumbersAreNotAlwaysLayers(t *testing.T) {
	root, _ := twoLayers()
	object := root.Sub(ocfltest.ObjectPath("urn:a"))
	tree := ocfltest.Tree{"zipped/1750000000001.zip": string(archivetest.Zip(t, object, zip.Store))}
	for _, id := range []string{"1750000000001", "1750000000002"} {
		tree.Add("objects/"+id, object)
		tree.Add("deliveries/"+id+"/object", object)
		tree.Add("backups/"+id, root)
		tree["backups/logs/"+id+"/run.log"] = "x"
	}
	for path, objects := range map[string]int{"objects": 2, "deliveries": 2, "backups": 4, "zipped": 1} {
		alone := ocfltest.Tree{}
		alone.Add(path, tree.Sub(path))
		t.Chdir(alone.TempDir(t))
		run(t, lint.Options{Archives: true}).expect(t, "").expectObjects(t, objects)
	}
}

func TestObjectKeepsItsHistoryWhenItsLayerIsArchived(t *testing.T) {
	first, second := twoLayers()
	t.Chdir(vaultOfLayers(t, first, second).TempDir(t))
	nightly := lint.Options{Paths: []string{layersAddress}, Ledger: "fixity.db"}
	run(t, nightly).expectObjects(t, 2)
	archiveOpenLayer(t, second)
	nightly.Paths = []string{"layers:./vault/archive/,vault/staging"}
	run(t, nightly).expect(t, "").expectObjects(t, 2)

	// Without its last layer, the store is sound but has lost a version.
	succeeds(t, os.Remove("vault/archive/1750000000002.tar"))
	run(t, paths(layersAddress)).expect(t, "")
	run(t, nightly).expect(t, "HIS002")
}

func TestLayerThatIsArchivedDuringARun(t *testing.T) {
	first, second := twoLayers()
	t.Chdir(vaultOfLayers(t, first, second).TempDir(t))
	var once sync.Once
	spy := &storetest.Spy{Before: func(call storetest.Call) error {
		if strings.HasSuffix(call.Path, "/c.txt") {
			once.Do(func() { archiveOpenLayer(t, second) })
		}
		return nil
	}}
	run(t, paths(layersAddress).WithStorage(spy.Wrap)).expect(t, "").expectObjects(t, 2)
	if _, err := os.Stat(openLayer); err == nil || len(spy.Unclosed()) > 0 {
		t.Errorf("the layer gives %v, and %q stay open", err, spy.Unclosed())
	}
}

func TestLayersWithShardsAndReplicas(t *testing.T) {
	first, second := twoLayers()
	tree := vaultOfLayers(t, first, second)
	tree.Add("copy", first)
	t.Chdir(tree.TempDir(t))
	objects := 0
	for _, shard := range []string{"1/2", "2/2"} {
		objects += run(t, lint.Options{Paths: []string{layersAddress}, Shard: shard}).expect(t, "").Objects
	}
	if objects != 2 {
		t.Errorf("the shards checked %d objects", objects)
	}
	run(t, lint.Options{Paths: []string{layersAddress}, IDs: []string{"urn:a"}}).expect(t, "").expectObjects(t, 1)
	run(t, lint.Options{Paths: []string{layersAddress}, Replicas: []string{"copy"}}).expect(t, "REP002")
	run(t, lint.Options{Paths: []string{"copy"}, Replicas: []string{layersAddress}}).expect(t, "REP002")
	if _, err := tryRun(t, lint.Options{Paths: []string{layersAddress},
		Replicas: []string{"layers:vault/archive,vault/staging"}}); err == nil {
		t.Error("the layers are accepted as their own replica")
	}
}

func TestUnreadableLayerLosesNoObjectOfTheLedger(t *testing.T) {
	first, second := twoLayers()
	tree := vaultOfLayers(t, first, second)
	t.Chdir(tree.TempDir(t))
	nightly := lint.Options{Paths: []string{layersAddress}, Ledger: "fixity.db"}
	run(t, nightly).expect(t, "RUN009")
	succeeds(t, os.Truncate(archivedLayer, 1000))
	run(t, nightly).expect(t, "RUN001")
	succeeds(t, os.WriteFile(archivedLayer, []byte(tree[archivedLayer]), 0o644))
	run(t, nightly).expect(t, "").expectObjects(t, 2)
}
