package ledger

// Whereabouts returns the store of the latest run, and the paths of a few objects
// by which to tell whether it is still there.
func (l *Ledger) Whereabouts() (store string, paths []string, err error) {
	stores, err := collect(l.db, only[string], "SELECT store FROM runs ORDER BY run DESC LIMIT 1")
	if len(stores) == 0 {
		return "", nil, l.explain(err)
	}
	paths, err = collect(l.db, only[string], "SELECT path FROM objects WHERE state = ? LIMIT 16", present)
	return stores[0], paths, l.explain(err)
}
