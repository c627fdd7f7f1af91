package table

import (
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

// The words by which headers tell what a column is for.
var (
	costWords  = strings.Fields("cost costs kosten coût cout coûts coste costo custo koszt стоимость 成本 费用")
	gainWords  = strings.Fields("score scores profit benefit utility gain reward rating points similarity affinity punkte")
	scoreWords = append(strings.Fields(`value values val weight weights price penalty distance dist preference loss
		objective amount wert preis gewicht prix valeur poids precio valor peso prezzo`), gainWords...)
	asideWords = strings.Fields("note notes comment comments remark remarks description memo unnamed bemerkung kommentar notiz")
	indexNames = []string{"id", "index", "idx", "row", "row id", "no", "nr", "num", "number", "line"}
	groupWords = strings.Fields("group groups treat treatment treated arm condition cohort sensor set gruppe")
)

// How plainly a name says that its column is the cost.
const (
	notCost = iota
	mentionsScore
	isScore
	mentionsCost
	isCost
)

func costRank(name string) int {
	switch parts := input.Words(name); {
	case len(parts) == 1 && slices.Contains(costWords, parts[0]):
		return isCost
	case input.Mentions(name, []string{"id", "centre", "center", "code", "class", "group", "type"}):
		return notCost
	case input.Mentions(name, costWords):
		return mentionsCost
	case len(parts) == 1 && slices.Contains(scoreWords, parts[0]):
		return isScore
	case input.Mentions(name, scoreWords):
		return mentionsScore
	}
	return notCost
}

// NamesACost reports whether the name of a column or an array says that it holds costs or scores.
func NamesACost(name string) bool { return costRank(name) != notCost }

func namesAnID(name string) bool {
	return slices.Contains(indexNames, strings.Join(input.Words(name), " ")) || input.Mentions(name, []string{"id", "name", "label"})
}
