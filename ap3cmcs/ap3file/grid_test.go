package ap3file_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

// grids returns the plan as a grid for each team. In above, {team} and {i} stand for the team;
// in row, {day} and {j} stand for the day, and {costs} for its costs.
func grids(above, row, separator, between string) string {
	return each(3, between, func(i int) string {
		return strings.NewReplacer("{team}", teams[i], "{i}", fmt.Sprint(i)).Replace(above) + each(4, "", func(j int) string {
			costs := each(3, separator, func(k int) string { return fmt.Sprint(planCost(i, j, k)) })
			return strings.NewReplacer("{day}", days[j], "{j}", fmt.Sprint(j), "{costs}", costs).Replace(row)
		})
	})
}

// printedPart returns the columns from and up to of the plan's page for room k, with a name before each row.
func printedPart(k, from, to int, divisor float64, name func(i int) string) string {
	return each(3, "", func(i int) string {
		return name(i) + each(to-from, "", func(j int) string { return fmt.Sprintf("%10.4f", planCost(i, from+j, k)/divisor) }) + "\n"
	})
}

func noName(int) string { return "" }

var (
	titledGrids   = grids("{team},,,\n,R1,R2,R3\n", "{day},{costs}\n", ",", "\n")
	matlabDisplay = ">> C\n\n" + each(3, "\n\n", func(k int) string {
		return fmt.Sprintf("C(:,:,%d) =\n\n   1.0e+02 *\n\n  Columns 1 through 3\n\n%s\n  Column 4\n\n%s", k+1, printedPart(k, 0, 3, 100, noName), printedPart(k, 3, 4, 100, noName))
	})
)

// savedGrids names the groups that have the plan's labels after a colon.
func savedGrids() map[string]string {
	rIndex := func(i int) string { return fmt.Sprintf("[%d,]", i+1) }
	return map[string]string{
		"plain":                  grids("", "{costs}\n", " ", "\n"),
		"plain CSV":              grids("", "{costs}\r\n", ",", ",,\r\n"),
		"doubled line ends":      grids("", "{costs}\r\r\n", ",", "\r\r\n"),
		"decimal commas":         strings.ReplaceAll(grids("", "{costs}\n", " ", "\n"), ".", ","),
		"comments between":       grids("", "{costs}\n", " ", "# New slice\n"),
		"shape in a comment":     "# shape (3, 4, 3)\n" + grids("", "{costs}\n", " ", ""),
		"numbered":               grids("{i}\n", "{costs}\n", " ", "\n"),
		"numbered titles":        grids("Slice {i}\n", "{costs}\n", "\t", ""),
		"titles:i":               grids("{team}:\n", "{costs}\n", " ", "\n"),
		"titles and labels:ijk":  titledGrids,
		"no blank lines:ijk":     grids("{team},,,\n,R1,R2,R3\n", "{day},{costs}\n", ",", ""),
		"semicolons:ijk":         "\ufeffPlan;;;\r\n\r\n" + strings.NewReplacer(",", ";", ".", ",").Replace(titledGrids),
		"a stray blank line:ijk": strings.Replace(titledGrids, "Tue", "\nTue", 1),
		"pasted:ijk":             "```csv\n" + titledGrids + "```\n",
		"side by side:ijk": each(6, "\n", func(line int) string {
			return each(3, ",,", func(i int) string { return strings.Split(titledGrids, "\n")[7*i+line] })
		}),
		"a margin:ijk":          grids("{team}\n,,R1,R2,R3\n", ",{day},{costs}\n", ",", "\n"),
		"titles in corners:ijk": grids("{team},R1,R2,R3\n", "{day},{costs}\n", ",", ""),
		"aligned:ijk":           grids("{team}\n     R1  R2  R3\n", "{day}  {costs}\n", "  ", "\n"),
		"Markdown:ijk":          grids("## {team}\n\n| day | R1 | R2 | R3 |\n|---|---|---|---|\n", "| {day} | {costs} |\n", " | ", "\n"),
		"totals:ijk":            planSheet().with(1, "Total", sumOf).with(2, "Total", sumOf).asGrids(),
		"no header:ij":          grids("{team},,,\n", "{day},{costs}\n", ",", ""),
		"no row labels:k":       grids("R1,R2,R3\n", "{costs}\n", ",", "\n"),
		"pandas without names":  grids(",0,1,2\n", "{j},{costs}\n", ",", ""),
		"pandas without index":  grids("0,1,2\n", "{costs}\n", ",", "\n"),
		"pandas printed":        grids("    0   1   2\n", "{j}  {costs}\n", "  ", "\n"),
		"numbers for labels:i":  grids("{team}\nday,101,102,103\n", "7{j},{costs}\n", ",", "\n"),
		"MATLAB":                matlabDisplay,
		"Octave, compact":       "C =\n" + each(3, "", func(k int) string { return fmt.Sprintf("ans(:,:,%d) =\n", k+1) + printedPart(k, 0, 4, 1, noName) }),
		"MATLAB, compact": strings.ReplaceAll(each(3, "", func(k int) string {
			return fmt.Sprintf("(:,:,%d) =\n  Columns 1 through 2\n%s  Column 3\n%s  Column 4\n%s", k+1, printedPart(k, 0, 2, 1, noName), printedPart(k, 2, 3, 1, noName), printedPart(k, 3, 4, 1, noName))
		}), "\n", "\r\n"),
		"pages of CSV": each(3, "", func(k int) string {
			return fmt.Sprintf("# cost[:, :, %d]\n", k) + each(3, "", func(i int) string {
				return each(4, ",", func(j int) string { return fmt.Sprint(planCost(i, j, k)) }) + "\n"
			})
		}),
		"Julia": "3×4×3 Array{Float64, 3}:\n" + each(3, "\n", func(k int) string { return fmt.Sprintf("[:, :, %d] =\n", k+1) + printedPart(k, 0, 4, 1, noName) }),
		"R, wrapped": each(3, "\n", func(k int) string {
			return fmt.Sprintf(", , %d\n\n  [,1] [,2] [,3]\n%s  [,4]\n%s", k+1, printedPart(k, 0, 3, 1, rIndex), printedPart(k, 3, 4, 1, rIndex))
		}),
		"R with dimnames:ijk": each(3, "\n", func(k int) string {
			return fmt.Sprintf(", , room = %s\n\n     day\nteam  Mon Tue Wed Thu\n%s", rooms[k], printedPart(k, 0, 4, 1, func(i int) string { return teams[i] }))
		}),
	}
}

func TestGridsAsPeopleSaveThem(t *testing.T) {
	for name, text := range savedGrids() {
		t.Run(name, func(t *testing.T) { checkPlan(t, name, mustRead(t, text, ap3file.Options{})) })
	}
}

func TestGridsAreMatchedByLabelAndEmptyCellsForbid(t *testing.T) {
	instance := mustRead(t, "A,,\n,x,y\np,1,2\nq,,\n\nB,,\n,y,x\nq,8,7\np,,5\n", ap3file.Options{})
	nan := math.NaN()
	checkCosts(t, instance, [3]int{2, 2, 2}, func(i, j, k int) float64 { return []float64{1, 2, nan, nan, 5, nan, 7, 8}[i*4+j*2+k] })
}

// Whatever its count of numbers, and whatever its first ones, a stack has its own shape or is refused.
func TestAStackIsNeverReadAgainstItsShape(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.OneOf(
			rapid.Custom(func(t *rapid.T) [3]int { return [3]int(rapid.SliceOfN(rapid.IntRange(2, 9), 3, 3).Draw(t, "sizes")) }),
			rapid.SampledFrom([][3]int{{2, 4, 8}, {8, 4, 2}, {2, 8, 4}, {4, 2, 8}, {4, 8, 2}, {2, 2, 7}, {2, 7, 2}, {2, 3, 11}, {5, 3, 3}}),
		).Draw(t, "sizes")
		count, largest := sizes[0]*sizes[1]*sizes[2], rapid.SampledFrom([]int{4, 99}).Draw(t, "largest")
		costs := rapid.SliceOfN(rapid.IntRange(1, largest), count, count).Draw(t, "costs")
		separator := rapid.SampledFrom([]string{" ", ",", "\t", ";"}).Draw(t, "separator")
		if separator == "," && sizes[2] == 2 {
			separator = ", " // Alone on a line, "1,2" may be one number.
		}
		cost := func(i, j, k int) float64 { return float64(costs[(i*sizes[1]+j)*sizes[2]+k]) }
		text := each(sizes[0], "\n", func(i int) string {
			return each(sizes[1], "", func(j int) string {
				return each(sizes[2], separator, func(k int) string { return fmt.Sprint(cost(i, j, k)) }) + "\n"
			})
		})
		t.Log(text)
		if instance, err := ap3file.ReadString(text, ap3file.Options{}); err == nil {
			checkCosts(t, instance, sizes, cost)
		}
		checkCosts(t, mustRead(t, text, ap3file.Options{Format: ap3file.Grids}), sizes, cost)
	})
}

func pairGrid(matrix int, title string, rows, columns []string, transposed bool) string {
	if transposed {
		rows, columns = columns, rows
	}
	header := "," + strings.Join(columns, ",") + "\n"
	if rows[0] == "" {
		header = ""
	}
	return title + header + each(len(rows), "", func(a int) string {
		return strings.TrimPrefix(rows[a]+",", ",") + each(len(columns), ",", func(b int) string {
			if transposed {
				return fmt.Sprint(pairCost(matrix, b, a))
			}
			return fmt.Sprint(pairCost(matrix, a, b))
		}) + "\n"
	}) + "\n"
}

func TestThreeMatrices(t *testing.T) {
	three, four := make([]string, 3), make([]string, 4)
	for name, text := range map[string]string{
		"by labels": pairGrid(0, "", teams, days, false) + pairGrid(2, "", days, rooms, false) + pairGrid(1, "", teams, rooms, true),
		"by titles": pairGrid(2, "cost_jk\n", four, three, false) + pairGrid(1, "cost_ki\n", three, three, true) + pairGrid(0, "cost_ij\n", three, four, false),
		"by shapes": pairGrid(0, "", three, four, false) + pairGrid(1, "", three, three, false) + pairGrid(2, "", four, three, false),
	} {
		t.Run(name, func(t *testing.T) { checkCosts(t, mustRead(t, text, ap3file.Options{}), [3]int{3, 4, 3}, pairsCost) })
	}
}

func blocks(count, rows, width int) string {
	lines := strings.SplitAfter(listed(count*rows*width, width, " "), "\n")
	return each(count, "\n", func(at int) string { return strings.Join(lines[at*rows:][:rows], "") })
}

// Each refusal names its cause, and the format that it suggests reads the file.
func TestShapesThatAreRefused(t *testing.T) {
	for name, c := range map[string]struct {
		text, says string
		formats    []ap3file.Format
	}{
		"a square matrix":        {listed(64, 8, ","), "square matrix of 8 by 8", []ap3file.Format{ap3file.Bare}},
		"a matrix like a header": {"2 5 7\n8 1 4\n6 9 3\n", "two groups", nil},
		"another matrix":         {listed(30, 6, " "), "two groups", nil},
		"a labelled matrix":      {"who,a,b,c\nx,55,28,18\ny,39,45,33\n", "two groups", []ap3file.Format{ap3file.Triples}},
		"a numbered matrix":      {",0,1,2,3\n0,55,28,18,7\n1,39,45,33,9\n2,72,12,80,4\n", "two groups", nil},
		"a matrix under names":   {"Paint,Weld,Cook,Drive\n" + listed(16, 4, ","), "two groups", []ap3file.Format{ap3file.Triples}},
		"grids run together":     {"day,R1,R2,R3\n" + grids("", "{day},{costs}\n", ",", ""), "two groups", nil},
		"three squares":          {blocks(3, 4, 4), "three grids", []ap3file.Format{ap3file.Grids, ap3file.Pairwise}},
		"against its header":     {"3\n3 4 5\n" + blocks(5, 3, 4), "5 blocks of 3 by 4", []ap3file.Format{ap3file.Box}},
		"a size above a stack":   {"4\n" + blocks(2, 4, 8), "2 blocks of 4 by 8", []ap3file.Format{ap3file.Size}},
		"a cut stack":            {"4\n" + blocks(2, 4, 4), "32 of the 64", nil},
		"uneven blocks":          {listed(20, 4, " ") + "\n" + listed(44, 4, " "), "blank lines", []ap3file.Format{ap3file.Bare}},
		"indices or costs":       {"1,1,1\n1,2,2\n2,2,2\n2,3,1\n3,3,3\n3,1,2\n1,3,2\n2,1,3\n3,2,1\n", "no cost", []ap3file.Format{ap3file.Bare, ap3file.Triples}},
		"a header past limits":   {"600 600 600\n1 2 3\n", "limit", nil},
		"four groups":            {plan("a,b,c,d,cost\n", "{team},{day},{room},x,{cost}\n{team},{day},{room},y,1\n"), "four groups", nil},
		"four indices":           {plan("", "{i},{j},{k},0,{cost}\n{i},{j},{k},1,7\n"), "four groups", nil},
		"one column of labels":   {plan("team,a,b,c,d\n", "{team},{cost},{n},{n}1,{n}2\n"), "two groups", nil},
		"wide, with gaps":        {"a,b,p,q,r\nw,x,1,2,3\ny,z,4,5,6\nw,v,7,8,9\n", "only the columns", []ap3file.Format{ap3file.Wide}},
		"no costs":               {plan(planHeader, "{team},{day},{room},\n"), `"cost" is empty`, nil},
		"no rooms":               {plan(planHeader, "{team},{day}{k},,{cost}\n"), `"room" is empty`, nil},
		"members":                {membersTable, "--group arm", nil},
		"a missing row":          {strings.Replace(titledGrids, "Thu,30.25,67.25,3.25\n", "", 1) + "Fri,1,2,3\n", "by 3, but the first", nil},
		"another label":          {strings.Replace(titledGrids, "Tue", "Tues", 1), `"Tue"`, nil},
		"a word":                 {strings.Replace(titledGrids, "37.25", "high", 1), `line 3: "high"`, nil},
		"cut after a header":     {titledGrids + "\nShed\n,R1,R2,R3\n", "short", nil},
		"a missing page":         {strings.Replace(matlabDisplay, ":,2)", ":,4)", 1), "page 2 is missing", nil},
		"missing columns":        {strings.Replace(matlabDisplay, "Column 4", "Column 6", 1), "do not continue", nil},
		"four axes":              {strings.ReplaceAll(matlabDisplay, ") =", ",1) ="), "four groups", nil},
		"abridged":               {"[:, :, 1] =\n 1 2 … 3\n 4 5   6\n\n[:, :, 2] =\n 1 2 … 3\n 4 5   6\n", "not printed", nil},
	} {
		t.Run(name, func(t *testing.T) {
			instance, err := ap3file.ReadString(c.text, ap3file.Options{})
			checkRefused(t, instance, err, c.says)
			for _, format := range c.formats {
				checkRefused(t, instance, err, "--format "+string(format))
				mustRead(t, c.text, ap3file.Options{Format: format})
			}
		})
	}
}
