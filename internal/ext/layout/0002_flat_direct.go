package layout

const flatDirectName = "0002-flat-direct-storage-layout"

// flatDirect names each object's directory by its id, unchanged.
func flatDirect(*parameters) mapping { return oneName }
