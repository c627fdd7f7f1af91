package stats

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// CrossedMean is [Mean] for a table whose rows and columns are both samples, such as
// searches and instances. strata are those of the columns.
//
// The row means vary by the rows and by noise, and the column means by the columns
// and by the same noise, which is therefore taken off once: the two-way clustered
// variance of Cameron, Gelbach and Miller (2011).
func CrossedMean(table [][]float64, strata []int) Estimate {
	if len(table) == 0 || len(table[0]) == 0 {
		return Estimate{Mean: math.NaN()}
	}
	columnMeans := columnMeans(table)
	rows, columns := Mean(RowMeans(table), nil), Mean(columnMeans, strata)
	switch {
	case len(table) == 1:
		return columns
	case len(columnMeans) == 1:
		return rows
	}
	noise, residuals := 0.0, make([]float64, len(columnMeans))
	for _, row := range table {
		noise += Mean(floats.SubTo(residuals, row, columnMeans), strata).variance / float64(len(table)*(len(table)-1))
	}
	rows.variance = max(rows.variance+columns.variance-noise, rows.variance, columns.variance)
	rows.freedom = min(rows.freedom, columns.freedom)
	return rows
}

// CrossedDifference is [CrossedMean] for the differences of pairs. The cells share their
// rows and columns, so they are no sample of their own: a difference must hold up both
// among the rows and among the columns (Clark, 1973).
func CrossedDifference(table [][]float64, strata []int) Estimate {
	e := CrossedMean(table, strata)
	e.leastP = max(leastP(RowMeans(table), nil), leastP(columnMeans(table), strata))
	return e
}

func columnMeans(table [][]float64) (means []float64) {
	for _, row := range table {
		if means == nil {
			means = make([]float64, len(row))
		}
		floats.AddScaled(means, 1/float64(len(table)), row)
	}
	return means
}

// RowMeans returns the mean of each row.
func RowMeans(table [][]float64) []float64 {
	means := make([]float64, len(table))
	for i, row := range table {
		means[i] = stat.Mean(row, nil)
	}
	return means
}
