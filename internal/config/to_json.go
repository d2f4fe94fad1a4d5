package config

import (
	"encoding/json"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"go.yaml.in/yaml/v3"
)

// toJSON returns a YAML file as JSON. A file that sets nothing is an empty object.
func toJSON(text []byte) (_ []byte, mistakes []*fault, err error) {
	root, err := parseYAML(text)
	if root == nil {
		return []byte("{}"), nil, err
	}
	w := jsonWriter{line: 1}
	err = w.value(root, nil)
	return w.text, w.mistakes, err
}

// jsonWriter writes YAML as JSON, and keeps each value on its line. So a schema error has the line of the YAML file.
type jsonWriter struct {
	text     []byte
	line     int
	mistakes []*fault
}

func (w *jsonWriter) noteMistake(n *yaml.Node, path []string) {
	mistake := likelyMistake(n, path)
	if mistake != nil && !slices.ContainsFunc(w.mistakes, func(f *fault) bool { return f.line == mistake.line }) {
		w.mistakes = append(w.mistakes, mistake)
	}
}

func (w *jsonWriter) write(n *yaml.Node, token string) {
	for ; w.line < n.Line; w.line++ {
		w.text = append(w.text, '\n')
	}
	w.text = append(w.text, token...)
}

// value takes the keys that lead to the node. A list item or an alias adds "".
func (w *jsonWriter) value(n *yaml.Node, path []string) error {
	// An alias can refer to itself, or multiply the size of the text.
	if len(path)+1 >= jsondoc.MaxDepth || len(w.text) > 4*maxSize {
		return faultAt(w.line, "the values nest too deeply, or aliases repeat them too often")
	}
	switch n.Kind {
	case yaml.AliasNode:
		w.write(n, "")
		return w.value(n.Alias, append(path, ""))
	case yaml.SequenceNode:
		return w.sequence(n, path)
	case yaml.MappingNode:
		return w.mapping(n, path)
	default:
		w.write(n, scalar(n, path))
		w.noteMistake(n, path)
		return nil
	}
}

func (w *jsonWriter) sequence(n *yaml.Node, path []string) error {
	w.write(n, "[")
	for i, item := range n.Content {
		if i > 0 {
			w.write(n, ",")
		}
		if err := w.value(item, append(path, "")); err != nil {
			return err
		}
	}
	w.write(n, "]")
	return nil
}

func (w *jsonWriter) mapping(n *yaml.Node, path []string) error {
	members := merger{taken: map[string]bool{}, merged: map[*yaml.Node]bool{}}
	if err := members.add(n); err != nil {
		return err
	}
	w.write(n, "{")
	for i, m := range members.list {
		if i > 0 {
			w.write(n, ",")
		}
		w.noteMistake(m.key, nil)
		w.write(m.key, quote(m.key.Value)+":")
		if err := w.value(m.value, append(path, m.key.Value)); err != nil {
			return err
		}
	}
	w.write(n, "}")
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

// addOwn reads every key as text, and returns the mappings that "<<" names.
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

// scalar writes a value as text if JSON has no type for it, such as a date.
func scalar(n *yaml.Node, path []string) string {
	switch n.ShortTag() {
	case "!!null":
		return "null"
	case "!!bool", "!!int", "!!float":
		// Only a schema has numbers. Elsewhere 0123 or 1.10 is an id or a name, whose spelling matters.
		if n.ShortTag() != "!!bool" && len(path) > 0 && path[0] != schemasKey {
			break
		}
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
