package ap3file_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/texttable"
)

// interruptedAnswer is for so many members a side in the unit square.
func interruptedAnswer(t *testing.T, size int, caliper float64) (*ap3cmcs.Instance, ap3cmcs.Result) {
	t.Helper()
	random, features := rand.New(rand.NewPCG(1, 1)), ap3cmcs.Features{Names: []string{"x", "y"}, Caliper: &caliper}
	for row := range 3*size + 1 {
		features.Members = append(features.Members, ap3cmcs.Member{Group: fmt.Sprint(row % 3), Values: []float64{random.Float64(), random.Float64()}})
	}
	instance, err := ap3cmcs.NewFeatures(features)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	result, err := ap3cmcs.Solve(ctx, instance, ap3cmcs.Options{Best: 2})
	if err != nil {
		t.Fatal(err)
	}
	return instance, result
}

func TestEveryFormOfAnInterruptedAnswerSaysSo(t *testing.T) {
	instance, result := interruptedAnswer(t, 6, 2)
	for _, stop := range []cmcs.StopReason{result.Stop, cmcs.StopTime} {
		result.Stop = stop
		answer := ap3file.NewAnswer(instance, result)
		var triples strings.Builder
		var data bytes.Buffer
		if answer.WriteCSV(&triples) != nil || answer.WriteXLSX(&data) != nil {
			t.Fatal("the answer was not written")
		}
		forms := map[string]string{"text": answer.String(), "caption": answer.Caption(), "CSV": triples.String(), "summary": answer.Summary()}
		for _, name := range []string{"triples", "summary", "left-over", "alternatives", "members", "balance"} {
			table, _ := answer.Table(name)
			forms[name+" as text"], forms[name+" as CSV"] = table.String(), csvOf(t, answer, name)
			forms[name+" as shown"] = fmt.Sprint(table.Rows(), texttable.Caption(table))
			if _, err := csv.NewReader(strings.NewReader(csvOf(t, answer, name))).ReadAll(); err != nil {
				t.Errorf("%s is no longer one table: %v", name, err)
			}
		}
		book, err := excelize.OpenReader(&data)
		if err != nil {
			t.Fatal(err)
		}
		for _, sheet := range book.GetSheetList() {
			rows, _ := book.GetRows(sheet)
			forms["sheet "+sheet] = fmt.Sprint(rows)
		}
		for name, text := range forms {
			if strings.Contains(strings.ToLower(text), "interrupted") != (stop != cmcs.StopTime) {
				t.Errorf("stopped by %s, the %s is\n%s", stop, name, text)
			}
		}
		wantParts(t, jsonOf(t, answer), fmt.Sprintf(`"stop":%q`, stop))
	}
}

func TestJSONDoesNotWaitForACountOfWhatAWideCaliperForbids(t *testing.T) {
	instance, result := interruptedAnswer(t, 6000, 0.01)
	wantParts(t, jsonOf(t, ap3file.NewAnswer(instance, result)), fmt.Sprintf(`"forbidden":%d,`, instance.ForbiddenCount()))
	wantParts(t, jsonOf(t, ap3file.NewAnswer(interruptedAnswer(t, 6000, 0.8))), `"forbidden":null,`)
}
