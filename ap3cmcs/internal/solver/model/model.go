// Package model is the one form that sparse costs, features and every rule take.
// Members are rows, each with a number of uses and a price for going short.
// Triples are columns, which a [Source] lists or finds.
//
// Costs here are integers to be minimised. They never overstate the user's, so a
// bound on them is a bound on the user's problem. [Model.Trusts] has the one exception.
package model

import "math"

const (
	// Nobody stands for the dummy, in a triple or a column.
	Nobody = -1
	// MaxPrice limits the size of a price and of a column's cost, so that a reduced
	// cost cannot overflow.
	MaxPrice = 1 << 60
	// Unlimited is above every reduced cost and total.
	Unlimited = math.MaxInt64
)

// A Triple is an index within each group, or Nobody.
type Triple = [3]int32

// A Row is a member, or several that are alike. It is used at most Most times, and
// pays Missing for each use short of Wanted. Wanted is 0, 1 or Most, and Missing
// is negative only if Wanted is Most.
type Row struct {
	Most, Wanted int32
	Missing      int64
	// Required says that no solution goes short here. Missing is then a penalty.
	Required bool
}

// Cost returns what the row pays at so many uses.
func (r *Row) Cost(uses int32) int64 { return int64(max(0, r.Wanted-uses)) * r.Missing }

// BestUses returns a number of uses that is cheapest if each costs price more.
func (r *Row) BestUses(price int64) int32 {
	switch {
	case r.Wanted > 0 && price >= r.Missing && !r.Required:
		return 0
	case price < 0:
		return r.Most
	}
	return r.Wanted
}

// Least returns the least that the row can pay, if each use costs price more.
func (r *Row) Least(price int64) int64 {
	uses := r.BestUses(price)
	return price*int64(uses) + r.Cost(uses)
}

// A Column is an allowed triple: a row of each group, or Nobody in one of them.
type Column struct {
	Rows [3]int32
	Cost int64
}

// Complete reports whether the column has three real members.
func (c *Column) Complete() bool { return c.Rows[0]|c.Rows[1]|c.Rows[2] >= 0 }

// Reduced returns the column's cost less the prices of its rows.
func (c *Column) Reduced(prices []int64) int64 {
	reduced := c.Cost
	for _, row := range c.Rows {
		if row != Nobody {
			reduced -= prices[row]
		}
	}
	return reduced
}

// A Model is immutable.
type Model struct {
	Source Source
	Rows   []Row
	// Group d has the rows from First[d] up to First[d+1].
	First [4]int32
	// Anchor is the group with the fewest places, and Count the number of those: no
	// solution has more complete columns.
	Anchor, Count int
	// Longest is the most columns of any kind.
	Longest int
	// Dummies says that a column may hold Nobody.
	Dummies bool
	// Repeats says that a solution may hold a column several times. RowOf then gives
	// each member's index among its group's rows.
	Repeats bool
	RowOf   [3][]int32
	// Bonus is taken off every complete column where their number comes first.
	Bonus int64
	// Filled says that every solution has Count columns.
	Filled bool
	// Every solution's total is between Lowest and Highest, bonuses aside.
	Lowest, Highest int64
	// Penalty is what a required row pays for going short.
	Penalty int64
	// Floored says that huge rewards count for less than they are.
	Floored bool
	// ColumnOverhead is the extra work of [Model.Column].
	ColumnOverhead int64
	Scale
}

// Size returns the number of rows in a group.
func (m *Model) Size(dim int) int { return int(m.First[dim+1] - m.First[dim]) }

// Trusts reports whether a lower bound on some solutions' costs holds for the user's too.
// It does unless one of them could hold a floored reward, which would cost less than the bound.
func (m *Model) Trusts(bound int64) bool {
	return !m.Floored || bound > m.Highest+m.Units(-m.Ceiling/m.Factor)+m.Grain
}

// Reuses reports whether a member has several uses, each in another triple.
func (m *Model) Reuses() bool {
	return !m.Repeats && max(m.Rows[m.First[0]].Most, m.Rows[m.First[1]].Most, m.Rows[m.First[2]].Most) > 1
}

// HasLargeCapacities reports whether capacities make a solution so long that a round of pricing is a wait.
func (m *Model) HasLargeCapacities() bool {
	return m.Reuses() && m.Count >= 10_000 && m.Count >= 8*m.Size(m.Anchor)
}

// PrefersMoreColumns reports whether a solution with more complete columns is always the better one.
func (m *Model) PrefersMoreColumns() bool { return m.Filled || m.Bonus > 0 }

// Dim returns a row's group.
func (m *Model) Dim(row int32) int {
	dim := 0
	for row >= m.First[dim+1] {
		dim++
	}
	return dim
}

// Owner returns the row that answers for a column: its row in the anchor group,
// or else its first.
func (m *Model) Owner(rows [3]int32) int32 {
	if row := rows[m.Anchor]; row != Nobody {
		return row
	}
	if m.Anchor == 0 {
		return rows[1]
	}
	return rows[0]
}

// Triple returns the source's name for a column.
func (m *Model) Triple(rows [3]int32) Triple {
	for dim, row := range rows {
		if row != Nobody {
			rows[dim] = row - m.First[dim]
		}
	}
	return rows
}

// Column returns the column of these rows, and false if there is none.
func (m *Model) Column(rows [3]int32) (Column, bool) {
	column := Column{Rows: rows}
	if !column.Complete() && !m.Dummies {
		return column, false
	}
	for _, term := range m.Source.Terms(m.Triple(rows)) {
		if math.IsNaN(term) {
			return column, false
		}
		column.Cost += m.Units(term)
	}
	if column.Complete() {
		column.Cost -= m.Bonus
	}
	return column, true
}

// Copies returns how often a solution may hold a column.
func (m *Model) Copies(column *Column) int32 {
	if !m.Repeats {
		return 1
	}
	return min(m.Rows[column.Rows[0]].Most, m.Rows[column.Rows[1]].Most, m.Rows[column.Rows[2]].Most)
}

// Softened returns the model with its bonus and penalties held to weight. Prices
// are found far sooner for those, and its bounds still hold.
func (m *Model) Softened(weight int64) *Model {
	soft := *m
	soft.Bonus, soft.Penalty, soft.Rows = min(m.Bonus, m.RoundUp(weight)), min(m.Penalty, weight), make([]Row, len(m.Rows))
	for at, row := range m.Rows {
		if row.Required {
			row.Missing = soft.Penalty
		}
		soft.Rows[at] = row
	}
	return &soft
}

// Adopt returns a column of another softening of the model, as this one costs it.
func (m *Model) Adopt(column Column, from *Model) Column {
	if column.Complete() {
		column.Cost += from.Bonus - m.Bonus
	}
	return column
}
