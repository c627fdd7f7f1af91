package record

import (
	"io"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestAStoreGivesBackItsCells(t *testing.T) {
	cell := rapid.Custom(func(t *rapid.T) Cell {
		return Cell{rapid.StringMatching(`[a-z0-9é]([a-z,"; ]{0,200}[a-z])?`).Draw(t, "text"), Kind(rapid.IntRange(0, int(Date)).Draw(t, "kind"))}
	})
	rapid.Check(t, func(t *rapid.T) {
		rows := rapid.SliceOf(rapid.SliceOfN(cell, 1, 5)).Draw(t, "rows")
		store, width := NewStore(), 0
		defer store.Close()
		for at, row := range rows {
			if err := store.Add(3*at+1, row); err != nil {
				t.Fatal(err)
			}
			width = max(width, len(row))
		}
		r := store.Rows()
		for at, row := range rows {
			if !r.Next() || r.Line != 3*at+1 {
				t.Fatalf("row %d is on line %d: %v", at, r.Line, r.Err)
			}
			var got []Cell
			for column := range r.Cells {
				got = append(got, r.Cell(column))
			}
			if want := append(row, make([]Cell, width-len(row))...); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
		if r.Next() || r.Err != nil {
			t.Fatalf("the rows go on, or end with %v", r.Err)
		}
	})
}

func TestTheTextOfTypedRowsKeepsTheirLines(t *testing.T) {
	store := NewStore()
	defer store.Close()
	if store.Add(2, Texts("a\nb")) != nil || store.Add(4, []Cell{{"1.5", Number}, {"2", Number}}) != nil {
		t.Fatal("cannot add rows")
	}
	source, err := store.Source()
	if err != nil {
		t.Fatal(err)
	}
	if text, err := io.ReadAll(source.Text.Open()); err != nil || string(text) != "\na b\t\n\n1.5\t2\n" || source.Decimal() != '.' {
		t.Errorf("the text is %q, %v", text, err)
	}
}
