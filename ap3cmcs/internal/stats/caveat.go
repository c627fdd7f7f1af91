package stats

import "fmt"

// smallSample is the size below which skew can double the rate of false winners, or worse.
const smallSample = 30

// Caveat says what a reader of the verdict should know about the size of its sample,
// which is of such things as "instances". It is empty if there is nothing to say.
func (e Estimate) Caveat(comparisons, size int, things string) string {
	needed := 1
	for float64(comparisons)*agreementP(needed) >= Significance {
		needed++
	}
	switch {
	case size < needed && comparisons == 1:
		return fmt.Sprintf("It takes at least %d %s to name a winner.", needed, things)
	case size < needed:
		return fmt.Sprintf("It takes at least %d %s to name a winner among %d comparisons.", needed, things, comparisons)
	case size < smallSample && e.AdjustedP(comparisons) < Significance:
		return "A small sample can miss rare, large losses: with ten skewed differences, a false winner is named 9 to 15% of the time, not 5%."
	}
	return ""
}
