package properties

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/ocfl-lint/ocfl-lint/internal/escape"
	"github.com/ocfl-lint/ocfl-lint/internal/jsondoc"
	"github.com/ocfl-lint/ocfl-lint/internal/tempfile"
)

var firstColumns = []string{"object", "version"}

// csvWriter prints a table with a column for each property. The last row can still add a column to the header,
// so the rows wait in a temporary file, and not in memory.
type csvWriter struct {
	out io.Writer
	// header has the names of the properties, and columns has the index of each in header.
	header  []string
	columns map[string]int

	file    *os.File
	buffer  *bufio.Writer
	encoder *gob.Encoder
	rows    int
}

func (w *csvWriter) Expect(name string) {
	if _, known := w.columns[name]; !known {
		w.columns[name], w.header = len(w.header), append(w.header, name)
	}
}

func (w *csvWriter) Write(row Row) (err error) {
	cells := make([]string, len(w.header))
	for name, value := range leaves(row.Properties) {
		w.Expect(name)
		cells = padTo(cells, len(w.header))
		cell := plainText(value)
		if !value.Is(jsondoc.Number) { // -1 is no formula
			cell = escape.Cell(cell)
		}
		cells[w.columns[name]] = cell
	}
	if w.file == nil {
		if w.file, err = tempfile.Create(os.TempDir()); err != nil {
			return fmt.Errorf("--format csv needs a temporary file: %w", err)
		}
		w.buffer = bufio.NewWriter(w.file)
		w.encoder = gob.NewEncoder(w.buffer)
	}
	w.rows++
	return w.encoder.Encode(slices.Concat([]string{escape.Cell(row.Object), string(row.Version)}, cells))
}

func (w *csvWriter) Close(complete bool) error {
	if w.file != nil {
		defer w.file.Close()
	}
	if !complete {
		return nil
	}
	header := slices.Clone(firstColumns)
	for _, name := range w.header {
		if slices.Contains(firstColumns, name) {
			name = "properties." + name
		}
		header = append(header, escape.Cell(name))
	}
	table := csv.NewWriter(w.out)
	err := cmp.Or(table.Write(header), w.copyRows(table, len(header)))
	table.Flush()
	return cmp.Or(err, table.Error())
}

func (w *csvWriter) copyRows(table *csv.Writer, width int) error {
	if w.file == nil {
		return nil
	}
	if err := w.buffer.Flush(); err != nil {
		return err
	}
	if _, err := w.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	decoder := gob.NewDecoder(w.file)
	for range w.rows {
		var cells []string
		if err := decoder.Decode(&cells); err != nil {
			return err
		}
		if err := table.Write(padTo(cells, width)); err != nil {
			return err
		}
	}
	return nil
}

func padTo(cells []string, width int) []string {
	return append(cells, make([]string, width-len(cells))...)
}
