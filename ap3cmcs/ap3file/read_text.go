package ap3file

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/layout"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/record"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/table"
)

// readPage reads rows that are a list of costs, a table or a stack of grids.
func readPage(source record.Source, settings input.Settings) (*ap3cmcs.Instance, error) {
	findStack := sync.OnceValue(func() *table.Stack { return table.FindStack(settings, table.Page{Source: source}) })
	format := Format(settings.Format)
	switch {
	case format == Triples || format == Pairs || format == Wide || format == "" && choosesColumns(settings):
		return readTable(table.New(source, settings))
	case format == Grids || table.IsPrinted(source.Text):
		return findStack().Read()
	case format == Blocks:
		return layout.New(source, settings).ReadBlocks()
	case format == Bare || format == Size || format == Cube || format == Box || format == Pairwise:
		numbers := layout.New(source, settings)
		plan, err := numbers.Plan()
		if format == Pairwise && (err != nil || !plan.HasHeader()) && findStack() != nil {
			return findStack().Read()
		}
		if err != nil {
			return nil, err
		}
		return plan.Read()
	case format != "":
		return nil, cmp.Or(format.check(), fmt.Errorf("the file is not in the format %s", format))
	}
	if numbers := layout.New(source, settings); numbers.IsNumeric() {
		return readNumbers(numbers, source, settings, findStack)
	}
	if stack := findStack(); stack != nil {
		return stack.Read()
	}
	return readTable(table.New(source, settings))
}

func choosesColumns(settings input.Settings) bool {
	return settings.Labels != nil || settings.Cost != "" || settings.Header == table.HeaderYes || settings.Members.Group != ""
}

func readTable(rows *table.Table, err error) (*ap3cmcs.Instance, error) {
	if err != nil {
		return nil, err
	}
	return rows.Read()
}

// readNumbers tells a list of costs from a stack of grids, and from a table whose labels are numbers.
func readNumbers(numbers *layout.File, source record.Source, settings input.Settings, findStack func() *table.Stack) (*ap3cmcs.Instance, error) {
	survey := sync.OnceValues(numbers.Plan)
	if numbers.StartsWithNarrowLine() {
		if plan, err := survey(); err == nil && plan.HasHeader() {
			return plan.Read()
		}
	}
	var rows *table.Table
	evidence := table.Unlikely
	if numbers.HasRowsOfTable() {
		if studied, err := table.New(source, settings); err == nil {
			rows, evidence = studied, studied.Evidence()
		}
	}
	if evidence == table.Certain {
		instance, err := rows.Read()
		if err != nil && findStack() != nil {
			return findStack().Read()
		}
		return instance, err
	}
	plan, err := survey()
	switch {
	case err == nil && (plan.HasHeader() || evidence == table.Unlikely || evidence == table.Possible && !rows.HasHeader()):
		return plan.Read()
	case err == nil && rows.ListsOnlyIndices():
		return nil, errors.New("the file fits more than one layout; choose --format bare (every number is a cost) or --format triples (each row has the three indices of an allowed triple, and no cost)")
	case err == nil:
		return nil, errors.New("the file fits more than one layout; choose --format bare (every number is a cost) or --format triples (each row has three indices and a cost)")
	case errors.Is(err, layout.ErrLimit):
		return nil, err
	}
	if stack := findStack(); stack != nil {
		instance, stackErr := stack.Read()
		switch {
		case stackErr == nil && evidence == table.Likely && !rows.HasHeader():
			return nil, errors.New("the file fits more than one layout; choose --format grids (each block is a matrix of costs) or --format triples (each row has indices)")
		case stackErr == nil:
			return instance, nil
		// Below a header of sizes, the count of costs is the better clue.
		case evidence < table.Likely && !numbers.StartsWithNarrowLine() && !errors.Is(err, layout.ErrShape):
			return nil, stackErr
		}
	}
	switch {
	case evidence >= table.Likely || evidence == table.Possible && rows.HasHeader():
		return rows.Read()
	case rows != nil && rows.Width() == 4 && !numbers.StartsWithNarrowLine():
		return nil, fmt.Errorf("%w; if each row has three indices and a cost, give --format triples", err)
	}
	return nil, err
}
