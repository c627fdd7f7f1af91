package ap3file_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

func listedCube(sizes [3]int) func(i, j, k int) float64 {
	return func(i, j, k int) float64 { return listCost((i*sizes[1]+j)*sizes[2] + k) }
}

func listedPairs(n int) func(i, j, k int) float64 {
	return func(i, j, k int) float64 { return listCost(i*n+j) + listCost(n*n+i*n+k) + listCost(2*n*n+j*n+k) }
}

func TestEveryHeaderWithEveryLineWidth(t *testing.T) {
	for _, n := range []int{1, 2, 4, 5, 9, 30} {
		for _, header := range []string{"", "N\n", "3 N\n", "3\nN\n", "3\nN N N \n", "3 N N N\n", "N N N\n", "N = N   PROBLEM = 1\n=====\n", "My costs\n# size:\nN\n"} {
			header = strings.Replace(strings.ReplaceAll(header, "N", fmt.Sprint(n)), fmt.Sprint(n, " ="), "N =", 1)
			if n == 1 && header == "" {
				continue // A lone number may be a header that lost its costs.
			}
			for _, perLine := range []int{1, n, 10, n * n, n * n * n} {
				t.Run(fmt.Sprintf("%q %d", header, perLine), func(t *testing.T) {
					sizes := [3]int{n, n, n}
					checkCosts(t, mustRead(t, header+listed(n*n*n, perLine, " "), ap3file.Options{}), sizes, listedCube(sizes))
				})
			}
		}
	}
}

func listsOfFour() map[string]string {
	rows := listed(64, 4, " ")
	return map[string]string{
		"commas":             listed(64, 4, ","),
		"commas under size":  "4\n" + listed(64, 4, ", "),
		"spreadsheet export": "4,,,\r\n" + listed(64, 4, ","),
		"semicolons":         listed(64, 16, ";"),
		"tabs":               listed(64, 4, "\t"),
		"decimal commas":     "4\n" + strings.NewReplacer(" ", ",0 ", "\n", ",0\n").Replace(rows),
		"savetxt":            strings.NewReplacer(" ", ".000000000000000000e+00 ", "\n", ".000000000000000000e+00\n").Replace("4\n" + rows),
		"one line":           "3 4 " + listed(64, 64, " "),
		"old Mac":            strings.ReplaceAll("4\n"+rows, "\n", "\r"),
		"comments":           "% by hand\n4 # size\n" + strings.ReplaceAll(rows, "\n", " // row\n\n"),
		"title of four":      "Costs of my plan\n" + rows,
		"title and size":     "Plan for 2024\n3\n4 4 4\n" + rows,
		"JSON":               nested(", "),
		"NumPy print":        nested(" "),
	}
}

func nested(separator string) string {
	join := func(item func(int) string) string {
		return "[" + strings.Join([]string{item(0), item(1), item(2), item(3)}, separator) + "]"
	}
	return join(func(i int) string {
		return join(func(j int) string {
			return "\n" + join(func(k int) string { return fmt.Sprint(listCost(i*16 + j*4 + k)) })
		})
	})
}

func TestListsAsPeopleSaveThem(t *testing.T) {
	for name, text := range listsOfFour() {
		t.Run(name, func(t *testing.T) {
			checkCosts(t, mustRead(t, text, ap3file.Options{}), [3]int{4, 4, 4}, listedCube([3]int{4, 4, 4}))
		})
	}
}

func TestLineBreaksTellAHeaderFromCosts(t *testing.T) {
	// With their headers these hold 64 and 28 numbers, as cubes of size 4 and 3 would.
	for _, sizes := range [][3]int{{3, 4, 5}, {2, 3, 4}} {
		for _, perLine := range []int{1, sizes[2]} {
			text := fmt.Sprintf("3\n%d %d %d\n", sizes[0], sizes[1], sizes[2]) + listed(sizes[0]*sizes[1]*sizes[2], perLine, " ")
			checkCosts(t, mustRead(t, text, ap3file.Options{}), sizes, listedCube(sizes))
		}
	}
	if got := mustRead(t, "3\n47\n"+listed(998, 1, ""), ap3file.Options{}); got.Sizes() != [3]int{10, 10, 10} || got.Cost(0, 0, 0) != 3 {
		t.Errorf("a headerless file that starts with 3 was read as %v", got)
	}
}

func TestCommasBetweenTwoNumbers(t *testing.T) {
	for _, header := range []string{"", "2\n"} {
		checkCosts(t, mustRead(t, header+listed(8, 2, ","), ap3file.Options{}), [3]int{2, 2, 2}, listedCube([3]int{2, 2, 2}))
	}
}

// Tokens of every kind straddle the reader's buffers here.
func TestALongListOfMixedNumbers(t *testing.T) {
	spellings := []string{"7", "123456789012345", "1234567890123456", "-3", "2.50", "1e2", "007", "inf", "4.0"}
	values := []float64{7, 123456789012345, 1234567890123456, -3, 2.5, 100, 7, math.NaN(), 4}
	random := rand.New(rand.NewPCG(1, 2))
	var text strings.Builder
	var want []float64
	text.WriteString("3\n40 50 60\n")
	for range 40 * 50 * 60 {
		pick := random.IntN(len(values))
		text.WriteString(spellings[pick] + []string{" ", "  ", "\t", "\r\n", " # 1 2\n"}[random.IntN(5)])
		want = append(want, values[pick])
	}
	checkCosts(t, mustRead(t, text.String(), ap3file.Options{}), [3]int{40, 50, 60}, func(i, j, k int) float64 { return want[(i*50+j)*60+k] })
}

func TestPairwiseText(t *testing.T) {
	for _, n := range []int{1, 2, 4, 33} {
		for _, perLine := range []int{1, n} {
			checkCosts(t, mustRead(t, fmt.Sprintf("3\n%d\n", n)+listed(3*n*n, perLine, " "), ap3file.Options{}), [3]int{n, n, n}, listedPairs(n))
		}
	}
	checkCosts(t, mustRead(t, listed(48, 4, ","), ap3file.Options{Format: ap3file.Pairwise}), [3]int{4, 4, 4}, listedPairs(4))
}

func TestAFileThatFitsTwoLayoutsNeedsAFormat(t *testing.T) {
	three := [3]int{3, 3, 3}
	for _, header := range []string{"3\n3\n", "3 3\n"} {
		text := header + listed(27, 3, " ")
		instance, err := ap3file.ReadString(text, ap3file.Options{})
		checkRefused(t, instance, err, "--format cube", "--format pairwise")
		checkCosts(t, mustRead(t, text, ap3file.Options{Format: ap3file.Cube}), three, listedCube(three))
		checkCosts(t, mustRead(t, text, ap3file.Options{Format: ap3file.Pairwise}), three, listedPairs(3))
	}
	text := "3\n3\n4\n5\n" + listed(60, 1, "")
	instance, err := ap3file.ReadString(text, ap3file.Options{})
	checkRefused(t, instance, err, "--format box", "--format bare")

	instance, err = ap3file.ReadString("0 0 0 5\n1 1 1 6\n", ap3file.Options{})
	checkRefused(t, instance, err, "--format bare", "--format triples")
}

// A cut file may hold just as many numbers as some other layout needs.
func TestNoCutOfAFileWithAHeaderIsRead(t *testing.T) {
	for _, header := range []string{"4\n", "3 4\n", "3\n4 4 4\n", "4 4 4\n", "N = 4 PROBLEM = 1\n"} {
		for _, perLine := range []int{1, 4, 16} {
			for count := range 64 {
				// These are whole files too: three matrices, or small cubes that start with a cost of 4.
				if header == "3 4\n" && count == 48 || header == "4\n" && perLine == 1 && (count == 7 || count == 26) {
					continue
				}
				if instance, err := ap3file.ReadString(header+listed(count, perLine, " "), ap3file.Options{}); err == nil {
					t.Errorf("%q and %d costs, %d on a line, were read as %v", header, count, perLine, instance)
				}
			}
		}
	}
}

func TestFaultyListsAreRefused(t *testing.T) {
	block := "N = 2 PROBLEM = 1\n" + listed(8, 1, "")
	for name, c := range map[string]struct {
		text    string
		options ap3file.Options
		says    []string
	}{
		"short":            {text: "4\n" + listed(61, 4, " "), says: []string{"line 17", "61 of the 64"}},
		"long":             {text: "4\n" + listed(66, 4, " "), says: []string{"66", "64"}},
		"no cube":          {text: listed(60, 5, " "), says: []string{"60 numbers"}},
		"no cube of CSV":   {text: listed(60, 4, ","), says: []string{"60 numbers", "--format triples"}},
		"a word":           {text: "4\n" + listed(8, 4, " ") + "1 two 3 4\n" + listed(52, 4, " "), says: []string{"line 4", `"two"`}},
		"a word too many":  {text: "4\n" + listed(64, 4, " ") + "END\n", says: []string{"line 18", `"END"`}},
		"a typing slip":    {text: "2\n1 2 3 4\n5 6 7o7 8\n", says: []string{"line 3", `"7o7"`}},
		"wrong format":     {"2\n" + listed(8, 2, " "), ap3file.Options{Format: ap3file.Cube}, []string{"--format cube"}},
		"unknown format":   {"1", ap3file.Options{Format: "xml"}, []string{"xml", "pairwise"}},
		"many blocks":      {text: block + block, says: []string{"2 instances", "--problem"}},
		"no such block":    {block + block, ap3file.Options{Problem: 3}, []string{"2 instances"}},
		"no blocks":        {"1", ap3file.Options{Problem: 2}, []string{"one instance"}},
		"a short block":    {"N = 2 PROBLEM = 1\n1 2 3\n" + block, ap3file.Options{Problem: 1}, []string{"line 2", "3 of the 8"}},
		"ragged lists":     {text: "[[[1,2],\n[3]]]", says: []string{"line 2"}},
		"cut lists":        {text: "[[[1,2],[3,4]]", says: []string{"short"}},
		"abridged lists":   {text: "[[[1 ... 2]]]", says: []string{"numpy.save"}},
		"a newer version":  {text: "# ap3lab format 2: box\n3\n1 1 1\n5\n", says: []string{"version 2", "update"}},
		"cut gzip":         {text: gzipped("4\n" + listed(64, 4, " "))[:60], says: []string{"gzip", "cut short"}},
		"unknown encoding": {"1", ap3file.Options{Encoding: "klingon"}, []string{"klingon"}},
	} {
		t.Run(name, func(t *testing.T) {
			instance, err := ap3file.ReadString(c.text, c.options)
			checkRefused(t, instance, err, c.says...)
		})
	}
}

func TestVersionOneStillOpens(t *testing.T) {
	instance, err := ap3file.ReadFile("testdata/pairwise-version-1.txt", ap3file.Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkCosts(t, instance, [3]int{1, 2, 1}, func(_, j, _ int) float64 { return []float64{111, 212}[j] })
}
