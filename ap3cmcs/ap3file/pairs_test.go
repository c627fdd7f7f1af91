package ap3file_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

func pairCost(matrix, a, b int) float64 { return listCost(matrix*16 + a*4 + b) }

func pairsCost(i, j, k int) float64 { return pairCost(0, i, j) + pairCost(1, i, k) + pairCost(2, j, k) }

// A pair is one row of a table of pairs.
type pair struct {
	dims, indices [2]int
	groups, names [2]string
	cost          float64
}

func pairTable(header string, row func(p pair) string) string {
	labels, groups := [][]string{teams, days, rooms}, []string{"team", "day", "room"}
	for matrix, dims := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
		for a, first := range labels[dims[0]] {
			for b, second := range labels[dims[1]] {
				p := pair{dims, [2]int{a, b}, [2]string{groups[dims[0]], groups[dims[1]]}, [2]string{first, second}, pairCost(matrix, a, b)}
				header += fmt.Sprintf("%s,%v\n", row(p), p.cost)
			}
		}
	}
	return header
}

func twoNames(p pair) string { return p.names[0] + "," + p.names[1] }

func oneBlank(p pair) string {
	var cells [3]string
	cells[p.dims[0]], cells[p.dims[1]] = p.names[0], p.names[1]
	return strings.Join(cells[:], ",")
}

func pairTables() map[string]string {
	backwards := func(p pair) string { return p.names[1] + "," + p.names[0] }
	return map[string]string{
		"two labels":            pairTable("a,b,cost\n", twoNames),
		"two labels, no header": pairTable("", twoNames),
		"two labels, both ways": pairTable("from,to,distance\n", twoNames) + pairTable("", backwards),
		"two labels, in a cycle": pairTable("a,b,cost\n", func(p pair) string {
			if p.dims == [2]int{0, 2} {
				return backwards(p)
			}
			return twoNames(p)
		}),
		"two labels and a note":    strings.ReplaceAll(pairTable("a,b,cost\n", twoNames), "\n", ",note\n"),
		"a column for each group":  pairTable(planHeader, oneBlank),
		"the same without header":  pairTable("", oneBlank),
		"groups beside the labels": pairTable("group1,item1,group2,item2,cost\n", func(p pair) string { return p.groups[0] + "," + p.names[0] + "," + p.groups[1] + "," + p.names[1] }),
		"groups, then indices": pairTable("", func(p pair) string {
			return fmt.Sprintf("%s,%s,%d,%d", p.groups[0], p.groups[1], p.indices[0], p.indices[1])
		}),
		"indices in their own columns": pairTable("", func(p pair) string {
			p.names = [2]string{fmt.Sprint(p.indices[0]), fmt.Sprint(p.indices[1])}
			return oneBlank(p)
		}),
		"lettered matrices": pairTable("m,row,column,cost\n", func(p pair) string {
			return fmt.Sprintf("%c%c,%d,%d", "IJK"[p.dims[0]], "IJK"[p.dims[1]], p.indices[0], p.indices[1])
		}),
		"named matrices": pairTable("pair,a,b,cost\n", func(p pair) string { return p.groups[0] + "-" + p.groups[1] + "," + twoNames(p) }),
	}
}

func TestTablesOfPairs(t *testing.T) {
	for name, text := range pairTables() {
		t.Run(name, func(t *testing.T) {
			instance := mustRead(t, text, ap3file.Options{})
			checkCosts(t, instance, [3]int{3, 4, 3}, pairsCost)
			if !instance.IsPairwise() {
				t.Error("the costs were turned into a cube")
			}
		})
	}
}

func TestAnUnlistedPairIsForbidden(t *testing.T) {
	text := strings.Replace(pairTable("a,b,cost\n", twoNames), fmt.Sprintf("Forge,R2,%v\n", pairCost(1, 2, 1)), "", 1)
	checkCosts(t, mustRead(t, text, ap3file.Options{}), [3]int{3, 4, 3}, func(i, j, k int) float64 {
		if i == 2 && k == 1 {
			return math.NaN()
		}
		return pairsCost(i, j, k)
	})
}

func TestFaultyPairsAreRefused(t *testing.T) {
	whole := pairTable("a,b,cost\n", twoNames)
	for name, c := range map[string]struct{ text, says string }{
		"two costs":       {whole + "Mon,Café,1\n", "two costs"},
		"one group":       {whole + "Mon,Tue,1\n", "group"},
		"a lone label":    {whole + "Mon,Attic,1\nShed,Tue,2\n", "group"},
		"shared numbers":  {pairTable("a,b,cost\n", func(p pair) string { return fmt.Sprintf("%d,%d", p.indices[0], p.indices[1]) }), "itself"},
		"no third matrix": {strings.Join(strings.Split(pairTable(planHeader, oneBlank), "\n")[:22], "\n"), "cost 0"},
		"a triple":        {pairTable(planHeader, oneBlank) + "Café,Mon,R1,1\n", "line 35"},
	} {
		t.Run(name, func(t *testing.T) {
			instance, err := ap3file.ReadString(c.text, ap3file.Options{})
			checkRefused(t, instance, err, c.says)
		})
	}
}
