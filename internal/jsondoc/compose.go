package jsondoc

// ObjectOf returns an object that is at offset and has these members, for a
// reader that rearranges a document. A repeated key keeps its first value.
func ObjectOf(offset int, members []Member) *Value {
	object := &Value{Token: Token{Kind: Object, Offset: offset}}
	for _, member := range members {
		if object.Member(member.Key) == nil {
			object.add(member)
		}
	}
	return object
}
