package ocfltest

// Layout is the storage layout of a [Root].
const Layout = "0004-hashed-n-tuple-storage-layout"

// Root returns an OCFL 1.1 storage root that holds the objects.
func Root(objects ...Object) Tree { return RootOfSpec("1.1", objects...) }

// RootOfSpec is [Root] for a given version of the specification.
func RootOfSpec(spec string, objects ...Object) Tree {
	tree := Tree{
		"0=ocfl_" + spec: "ocfl_" + spec + "\n",
		"ocfl_layout.json": JSON(map[string]string{"extension": Layout,
			"description": "How ids map to paths"}),
		"extensions/" + Layout + "/config.json": JSON(map[string]string{"extensionName": Layout}),
	}
	for _, object := range objects {
		tree.Add(ObjectPath(object.ID), object.Tree())
	}
	return tree
}

// ObjectPath returns where a [Root] keeps the object with this id.
func ObjectPath(id string) string {
	digest := Digest("sha256", id)
	return digest[:3] + "/" + digest[3:6] + "/" + digest[6:9] + "/" + digest
}
