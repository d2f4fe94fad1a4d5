package config

import (
	"encoding/json"

	"go.yaml.in/yaml/v3"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
)

// transcriber writes YAML as JSON, with each value on the line that it had. The
// schema can then be applied, and its faults placed, as for any JSON file.
type transcriber struct {
	text []byte
	line int
}

func (t *transcriber) write(n *yaml.Node, token string) {
	for ; t.line < n.Line; t.line++ {
		t.text = append(t.text, '\n')
	}
	t.text = append(t.text, token...)
}

func (t *transcriber) value(n *yaml.Node, depth int) error {
	// An alias can hold itself, or multiply what it stands for.
	if depth >= jsondoc.MaxDepth || len(t.text) > 4*maxSize {
		return faultAt(t.line, "the values nest too deeply, or aliases repeat them too often")
	}
	switch n.Kind {
	case yaml.AliasNode:
		t.write(n, "")
		return t.value(n.Alias, depth+1)
	case yaml.SequenceNode:
		return t.sequence(n, depth)
	case yaml.MappingNode:
		return t.mapping(n, depth)
	default:
		t.write(n, scalar(n))
		return nil
	}
}

func (t *transcriber) sequence(n *yaml.Node, depth int) error {
	t.write(n, "[")
	for i, item := range n.Content {
		if i > 0 {
			t.write(n, ",")
		}
		if err := t.value(item, depth+1); err != nil {
			return err
		}
	}
	t.write(n, "]")
	return nil
}

func (t *transcriber) mapping(n *yaml.Node, depth int) error {
	members := merger{taken: map[string]bool{}, merged: map[*yaml.Node]bool{}}
	if err := members.add(n); err != nil {
		return err
	}
	t.write(n, "{")
	for i, m := range members.list {
		if i > 0 {
			t.write(n, ",")
		}
		t.write(m.key, quote(m.key.Value)+":")
		if err := t.value(m.value, depth+1); err != nil {
			return err
		}
	}
	t.write(n, "}")
	return nil
}

// merger gathers the members of a mapping: its own, then those that "<<" adds.
type merger struct {
	list   []member
	taken  map[string]bool
	merged map[*yaml.Node]bool
}

type member struct{ key, value *yaml.Node }

func (m *merger) add(n *yaml.Node) error {
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	if m.merged[n] {
		return nil
	}
	m.merged[n] = true
	sources := n.Content
	switch n.Kind {
	case yaml.SequenceNode:
	case yaml.MappingNode:
		var err error
		if sources, err = m.addOwn(n); err != nil {
			return err
		}
	default:
		return faultAt(n.Line, "only mappings can be merged with <<")
	}
	for _, source := range sources {
		if err := m.add(source); err != nil {
			return err
		}
	}
	return nil
}

// addOwn takes any scalar as a key, by its spelling, and returns what "<<" names.
func (m *merger) addOwn(n *yaml.Node) (sources []*yaml.Node, err error) {
	lines := map[string]int{}
	for i := 0; i < len(n.Content); i += 2 {
		key, value := n.Content[i], n.Content[i+1]
		switch {
		case key.Kind != yaml.ScalarNode:
			return nil, faultAt(key.Line, "a key must be plain text")
		case lines[key.Value] > 0:
			return nil, faultAt(key.Line, "the key %q is already given on line %d", key.Value, lines[key.Value])
		case key.ShortTag() == "!!merge":
			sources = append(sources, value)
		case !m.taken[key.Value]:
			m.taken[key.Value] = true
			m.list = append(m.list, member{key, value})
		}
		lines[key.Value] = key.Line
	}
	return sources, nil
}

// scalar keeps as text all that JSON has no type for, such as a date.
func scalar(n *yaml.Node) string {
	switch n.ShortTag() {
	case "!!null":
		return "null"
	case "!!bool", "!!int", "!!float":
		var value any
		if n.Decode(&value) == nil {
			if text, err := json.Marshal(value); err == nil {
				return string(text)
			}
		}
	}
	return quote(n.Value)
}

func quote(s string) string {
	text, _ := json.Marshal(s) // a string always encodes
	return string(text)
}
