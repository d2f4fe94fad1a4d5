package store

// Metered returns dir with meter called after each read of a file beneath it, with
// the number of bytes read. The meter may wait, and its error becomes the read's.
func Metered(dir Dir, meter func(bytes int) error) Dir { return meteredDir{dir, meter} }

type meteredDir struct {
	Dir
	meter func(int) error
}

func (d meteredDir) Sub(path string) (Dir, error) {
	sub, err := d.Dir.Sub(path)
	if err != nil {
		return nil, err
	}
	return meteredDir{sub, d.meter}, nil
}

func (d meteredDir) Open(path string) (File, error) {
	file, err := d.Dir.Open(path)
	if err != nil {
		return nil, err
	}
	return meteredFile{file, d.meter}, nil
}

type meteredFile struct {
	File
	meter func(int) error
}

func (f meteredFile) Read(p []byte) (int, error) {
	n, err := f.File.Read(p)
	if stop := f.meter(n); stop != nil {
		return n, stop
	}
	return n, err
}
