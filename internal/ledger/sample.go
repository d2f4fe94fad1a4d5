package ledger

// Sample returns the paths of a few objects by which to recognize the store: some at
// or beneath a path, and the first and last of all.
func (l *Ledger) Sample(near string) ([]string, error) {
	const some = "SELECT * FROM (SELECT path FROM objects WHERE state = ?1 "
	paths, err := collect(l.db, only[string], some+"AND path >= ?2 ORDER BY path LIMIT 4) UNION ALL "+
		some+"ORDER BY object LIMIT 4) UNION ALL "+some+"ORDER BY object DESC LIMIT 4)", present, near)
	return paths, l.explain(err)
}
