package ap3file_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

func TestLabelsStayTextInEveryForm(t *testing.T) {
	instance := mustRead(t, "@who,day,room,cost\n=1+1,</script>,\"a\x1b[2J\nb\",-5\n", ap3file.Options{})
	answer := ap3file.NewAnswer(instance, ap3cmcs.Result{Solution: ap3cmcs.Solution{Triples: []ap3cmcs.Triple{{}}, Cost: -5}, Bound: -5})

	var text strings.Builder
	if err := answer.WriteCSV(&text); err != nil || text.String() != "'@who,day,room,cost\n'=1+1,</script>,\"a\x1b[2J\nb\",-5\n" {
		t.Errorf("the CSV is %q, %v", text.String(), err)
	}
	if table := answer.String(); !strings.Contains(table, `=1+1  </script>  a\x1b[2J\nb    -5`) {
		t.Errorf("the table is %q", table)
	}
	text.Reset()
	var object struct{ Labels [][3]string }
	if err := answer.WriteJSON(&text); err != nil || strings.Contains(text.String(), "<") ||
		json.Unmarshal([]byte(text.String()), &object) != nil || object.Labels[0][1] != "</script>" {
		t.Errorf("the JSON is %s, %v", text.String(), err)
	}
}

func TestSummaryRoundsTheBoundToItsSafeSide(t *testing.T) {
	for _, c := range []struct {
		maximize    bool
		cost, bound float64
		want        string
	}{
		{false, 0.3, 0.1, "bound      0.1\ngap        at most 0.2 (66.7%)"},
		{false, 1, 2.0 / 3, "bound      0.66666666666\n"},
		{true, 0, 1.0 / 3, "bound      0.33333333334\ngap        at most 0.33333333\n"},
		{false, 4000000000022, 4000000000010, "bound      4000000000010\ngap        at most 12 "},
	} {
		instance := mustRead(t, "1", ap3file.Options{Maximize: c.maximize, Format: ap3file.Bare})
		result := ap3cmcs.Result{Solution: ap3cmcs.Solution{Cost: c.cost}, Bound: c.bound}
		if got := ap3file.NewAnswer(instance, result).Summary(); !strings.Contains(got, c.want) {
			t.Errorf("the summary is\n%swant\n%s", got, c.want)
		}
	}
}
