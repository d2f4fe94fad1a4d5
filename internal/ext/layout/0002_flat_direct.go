package layout

// flatDirectName is that of the one layout without parameters.
const flatDirectName = "0002-flat-direct-storage-layout"

// flatDirect names each object's directory by its id, unchanged.
func flatDirect(*parameters) mapping { return oneName }
