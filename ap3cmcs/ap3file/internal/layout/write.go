package layout

import (
	"bufio"
	"fmt"
	"io"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/number"
)

// WriteBox writes "3", the three sizes, and a line of costs for each i and j.
func WriteBox(w io.Writer, instance *ap3cmcs.Instance) error {
	sizes := instance.Sizes()
	if err := ap3cmcs.CheckDenseSizes(sizes); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	// With the three sizes, 24 costs could pass for a cube of size 3.
	if sizes[0]*sizes[1]*sizes[2] == 24 {
		fmt.Fprint(out, Marker(Box))
	}
	fmt.Fprintf(out, "3\n%d %d %d\n", sizes[0], sizes[1], sizes[2])
	row := make([]float64, sizes[2])
	for i := range sizes[0] {
		for j := range sizes[1] {
			for k := range row {
				row[k] = instance.Cost(i, j, k)
			}
			writeRow(out, row)
		}
	}
	return out.Flush()
}

// WritePairwise writes "3", the size, and the matrices IJ, IK and JK of a pairwise instance.
func WritePairwise(w io.Writer, instance *ap3cmcs.Instance) error {
	sizes := instance.Sizes()
	out := bufio.NewWriter(w)
	n := sizes[0]
	equal := sizes == [3]int{n, n, n}
	// Other programs read the plain layout, so it is named only where it could pass for a cube.
	if !equal || n <= 3 {
		fmt.Fprint(out, Marker(Pairwise))
	}
	if equal {
		fmt.Fprintf(out, "3\n%d\n", n)
	} else {
		fmt.Fprintf(out, "3\n%d %d %d\n", sizes[0], sizes[1], sizes[2])
	}
	ij, ik, jk := instance.PairCosts()
	for _, matrix := range [][][]float64{ij, ik, jk} {
		for _, row := range matrix {
			writeRow(out, row)
		}
	}
	return out.Flush()
}

func writeRow(out *bufio.Writer, costs []float64) {
	line := out.AvailableBuffer()
	for _, cost := range costs {
		line = append(number.Append(line, cost), ' ')
	}
	line[len(line)-1] = '\n'
	_, _ = out.Write(line) // Flush reports the error.
}
