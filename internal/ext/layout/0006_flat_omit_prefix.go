package layout

// flatOmitPrefix names each object's directory by its id without the prefix.
func flatOmitPrefix(p *parameters) mapping {
	delimiter := p.text("delimiter", "") // it has no default, so the schema requires it
	return func(id string) (string, error) { return omitPrefix(id, delimiter) }
}
