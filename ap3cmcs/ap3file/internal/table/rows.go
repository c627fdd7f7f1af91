package table

import (
	"fmt"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
)

// Rows gives each row of a table that is not text, such as JSON's records, to emit.
type Rows func(emit func(cells []record.Cell) error) error

// ReadRows reads rows as a table, with a line for each. If they hold only numbers
// that do not look like indices, and unlike is set, it fails with unlike.
func ReadRows(rows Rows, settings input.Settings, unlike error) (*ap3cmcs.Instance, error) {
	store, line := record.NewStore(), 0
	defer store.Close()
	if err := rows(func(cells []record.Cell) error {
		line++
		return store.Add(line, cells)
	}); err != nil {
		return nil, err
	}
	source, err := store.Source()
	if err != nil {
		return nil, err
	}
	t, err := New(source, settings)
	if unlike != nil && (err != nil || t.Evidence() < Likely) {
		return nil, unlike
	}
	var instance *ap3cmcs.Instance
	if err == nil {
		instance, err = t.Read()
	}
	if err != nil {
		return nil, fmt.Errorf("as a table with a line for each row: %w", err)
	}
	return instance, nil
}
