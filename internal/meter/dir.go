package meter

import "github.com/ocfl-lint/ocfl-lint/internal/store"

// Wrap returns dir with each read beneath it counted, if the count is of any use.
func (m *Meter) Wrap(dir store.Dir) store.Dir {
	if !m.reports && m.limiter == nil {
		return dir
	}
	return meteredDir{dir, m}
}

type meteredDir struct {
	store.Dir
	meter *Meter
}

func (d meteredDir) Sub(path string) (store.Dir, error) {
	sub, err := d.Dir.Sub(path)
	if err != nil {
		return nil, err
	}
	return meteredDir{sub, d.meter}, nil
}

func (d meteredDir) Open(path string) (store.File, error) {
	file, err := d.Dir.Open(path)
	if err != nil {
		return nil, err
	}
	return meteredFile{file, d.meter}, nil
}

type meteredFile struct {
	store.File
	meter *Meter
}

func (f meteredFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	if stop := f.meter.read(n); stop != nil {
		return n, stop
	}
	return n, err
}
