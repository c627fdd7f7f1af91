package parts

import (
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/tree"
)

// An Effort is what the tree may use besides work.
type Effort struct {
	Threads int
	// Halted, if not nil, reports from any goroutine that time is up.
	Halted func() bool
}

// run gives a tree one slice of work.
func (e Effort) run(search *tree.Search, meter model.Meter) {
	solved, _ := search.Nodes()
	// Only long slices keep several threads busy.
	meter.Spend(search.Run(tree.Effort{Work: 300_000 + min(solved*20_000, 50_000_000), Threads: e.Threads, Halted: e.Halted}))
}

// A local is a small problem cut out of a model, with rows and columns numbered anew.
type local struct {
	rows    []model.Row
	prices  []int64
	columns []model.Column
	// origin is each column's place in the list that it came from.
	origin []int32
	// held lists the columns of the solution in hand.
	held []int32
}

// add appends so many copies of a column, the first few of them as held.
func (l *local) add(column model.Column, origin, copies, held int32) {
	for nth := range copies {
		if nth < held {
			l.held = append(l.held, int32(len(l.columns)))
		}
		l.columns, l.origin = append(l.columns, column), append(l.origin, origin)
	}
}

func (l *local) uses(chosen []int32) []int32 {
	uses := make([]int32, len(l.rows))
	for _, at := range chosen {
		for _, row := range l.columns[at].Rows {
			if row != model.Nobody {
				uses[row]++
			}
		}
	}
	return uses
}

// total returns the cost of some columns with their rows, or Unlimited if they go short.
func (l *local) total(chosen []int32) (total int64) {
	for at, uses := range l.uses(chosen) {
		if row := &l.rows[at]; row.Required && uses < row.Wanted {
			return model.Unlimited
		}
		total += l.rows[at].Cost(uses)
	}
	for _, at := range chosen {
		total += l.columns[at].Cost
	}
	return total
}

// size returns the sum of the sizes of the held costs.
func (l *local) size(bonus int64) (size int64) {
	for at, uses := range l.uses(l.held) {
		if cost := l.rows[at].Cost(uses); !l.rows[at].Required {
			size += max(cost, -cost)
		}
	}
	for _, at := range l.held {
		cost := l.columns[at].Cost
		if l.columns[at].Complete() {
			cost += bonus
		}
		size += max(cost, -cost)
	}
	return size
}

// floor returns the bound that the prices give.
func (l *local) floor() int64 {
	var floor model.Sum
	for at := range l.rows {
		row := &l.rows[at]
		uses := row.BestUses(l.prices[at])
		floor.Add(l.prices[at], uses)
		floor.Add(row.Missing, max(0, row.Wanted-uses))
	}
	for at := range l.columns {
		floor.Add(min(0, l.columns[at].Reduced(l.prices)), 1)
	}
	return floor.Value()
}

// narrow drops the columns that no solution under the limit can hold, but for the held ones.
func (l *local) narrow(limit int64) {
	if limit == model.Unlimited {
		return
	}
	room, kept, held := limit-l.floor(), 0, 0
	var reduced int64
	for at, previous := 0, int32(-1); at < len(l.columns); at++ {
		// A further copy is of use only beside the earlier ones.
		if own := l.columns[at].Reduced(l.prices); l.origin[at] != previous || own < 0 {
			reduced = own
		} else if reduced < room {
			reduced += own
		}
		previous = l.origin[at]
		if held < len(l.held) && l.held[held] == int32(at) {
			l.held[held] = int32(kept)
			held++
		} else if reduced >= room {
			continue
		}
		l.columns[kept], l.origin[kept] = l.columns[at], l.origin[at]
		kept++
	}
	l.columns, l.origin = l.columns[:kept], l.origin[:kept]
}

// problem returns the tree's form, whose totals are lower by the offset. Its first
// columns are the local's. Any others stand for leaving a row out.
func (l *local) problem() (p tree.Problem, offset int64) {
	p.Rows, p.Prices = make([]tree.Row, len(l.rows), len(l.rows)+1), make([]float64, len(l.rows), len(l.rows)+1)
	p.Columns = make([]tree.Column, len(l.columns))
	saved := make([]int64, len(l.rows))
	for at, row := range l.rows {
		switch p.Rows[at].Most = row.Most; {
		case row.Required:
			p.Rows[at].Least = row.Wanted
		case row.Wanted == row.Most:
			saved[at], offset = row.Missing, offset+row.Cost(0)
		case row.Wanted > 0:
			p.Rows[at].Least = row.Wanted
			p.Columns = append(p.Columns, tree.Column{Rows: [4]int32{int32(at), tree.None, tree.None, tree.None}, Cost: row.Missing})
		}
		p.Prices[at] = float64(l.prices[at] - saved[at])
	}
	for at, column := range l.columns {
		for _, row := range column.Rows {
			if row != model.Nobody {
				column.Cost -= saved[row]
			}
		}
		p.Columns[at] = tree.Column{Rows: [4]int32{column.Rows[0], column.Rows[1], column.Rows[2], tree.None}, Cost: min(column.Cost, model.MaxPrice)}
	}
	return p, offset
}

// count adds a row that up to most of some columns may touch.
func count(p *tree.Problem, most int, counts func(at int) bool) {
	for at := range p.Columns {
		if counts(at) {
			p.Columns[at].Rows[3] = int32(len(p.Rows))
		}
	}
	p.Rows, p.Prices = append(p.Rows, tree.Row{Most: int32(most)}), append(p.Prices, 0)
}

// An attempt is a tree on a local.
type attempt struct {
	*tree.Search
	offset  int64
	columns int32
}

// attempt looks for a solution under the limit. Under a bonus it branches on their number first.
func (l *local) attempt(m *model.Model, limit, margin int64, meter model.Meter) attempt {
	p, offset := l.problem()
	if p.Margin = margin; m.Bonus > 0 {
		count(&p, len(l.columns), func(at int) bool { return at < len(l.columns) && l.columns[at].Complete() })
	}
	return l.start(p, offset, limit, meter)
}

func (l *local) start(p tree.Problem, offset, limit int64, meter model.Meter) attempt {
	a := attempt{tree.New(p), offset, int32(len(l.columns))}
	a.cutoff(limit)
	meter.Spend(int64(2000 + 100*len(p.Rows) + 80*len(p.Columns)))
	return a
}

func (a attempt) cutoff(limit int64) {
	if limit != model.Unlimited {
		a.Cutoff(limit - a.offset)
	}
}

func (a attempt) bound() int64 {
	if bound := a.Bound(); bound != model.Unlimited {
		return bound + a.offset
	}
	return model.Unlimited
}

// best returns the local's columns in the best solution found, in order.
func (a attempt) best() (chosen []int32, found bool) {
	chosen, _, found = a.Best()
	chosen = slices.DeleteFunc(slices.Clone(chosen), func(at int32) bool { return at >= a.columns })
	slices.Sort(chosen)
	return chosen, found
}

// A Change turns one solution into another.
type Change struct {
	Out, In []model.Column
	// Added is what it adds to the total.
	Added int64
}

// change leads from the held columns to the chosen, which come from the given list.
func (l *local) change(chosen []int32, list []model.Column) Change {
	var c Change
	for _, at := range l.held {
		if _, stays := slices.BinarySearch(chosen, at); !stays {
			c.Out = append(c.Out, list[l.origin[at]])
		}
	}
	for _, at := range chosen {
		if _, stays := slices.BinarySearch(l.held, at); !stays {
			c.In = append(c.In, list[l.origin[at]])
		}
	}
	c.Added = l.total(chosen) - l.total(l.held)
	return c
}

// apply changes a packing. The columns are of the given softening.
func (c Change) apply(p *model.Packing, soft *model.Model) {
	for _, column := range c.Out {
		p.Remove(p.Find(column.Rows))
	}
	for _, column := range c.In {
		p.Add(p.Model.Adopt(column, soft))
	}
}

func (c Change) undo(p *model.Packing, soft *model.Model) {
	Change{Out: c.In, In: c.Out}.apply(p, soft)
}
