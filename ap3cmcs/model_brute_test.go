package ap3cmcs

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// A puzzle is a small instance as plain data, which the tests solve without the library.
type puzzle struct {
	form     string
	sizes    [3]int
	rules    Rules
	maximize bool
	// places is the number of decimal places, or -1 for arbitrary floats.
	places int
	// terms has each allowed triple's numbers, and own each member's own cost of being left out.
	terms map[Triple][]float64
	own   map[[2]int]float64

	instance *Instance
}

func (p *puzzle) String() string {
	return fmt.Sprintf("%s %v %+v maximize=%v terms=%v own=%v", p.form, p.sizes, p.rules, p.maximize, p.terms, p.own)
}

// drawCosts picks a kind of cost. Some have ties, and some have tiers of penalties and bonuses.
func drawCosts(random *rand.Rand) (draw func() float64, places int) {
	small := func() float64 { return float64(random.IntN(60) - 20) }
	rarely := func(usual func() float64, huge ...float64) func() float64 {
		return func() float64 {
			if random.IntN(3) == 0 {
				return huge[random.IntN(len(huge))]
			}
			return usual()
		}
	}
	float := func() float64 { return 10 * random.NormFloat64() }
	switch random.IntN(8) {
	case 0:
		return func() float64 { return float64(random.IntN(3) - 1) }, 0
	case 1:
		return func() float64 { return float64(random.IntN(20000)-8000) / 1000 }, 3
	case 2:
		return rarely(small, 1e6, 1e9, 1e12, -1e9), 0
	case 3:
		return float, -1
	case 4:
		return rarely(float, 1e9, 1e30), -1
	case 5:
		return func() float64 { return 1e12 + small() }, 0
	}
	return small, 0
}

func drawPuzzle(t testing.TB, random *rand.Rand, drawCosts func(*rand.Rand) (func() float64, int)) *puzzle {
	p := &puzzle{form: []string{"dense", "pairwise", "sparse", "dummies", "features"}[random.IntN(5)], terms: map[Triple][]float64{}, own: map[[2]int]float64{}}
	p.rules = Rules{Optional: random.IntN(3) == 0 || p.form == "dummies", Most: random.IntN(4) == 0}
	p.maximize = p.form != "features" && random.IntN(4) == 0
	largest := 4
	if random.IntN(3) == 0 {
		p.rules.Capacity, largest = [3]int{random.IntN(3), random.IntN(3), random.IntN(4)}, 3
	}
	for dim := range p.sizes {
		p.sizes[dim] = 1 + max(random.IntN(largest), random.IntN(largest))
	}
	roomy := slices.Max(p.rules.Capacity[:]) > 1
	if roomy && p.sizes == [3]int{3, 3, 3} {
		p.sizes[random.IntN(3)]--
	}
	if (p.rules.Optional || p.rules.Most) && random.IntN(2) == 0 {
		if p.rules.SkipCost = float64(random.IntN(12) - 2); roomy {
			p.rules.SkipCost = math.Abs(p.rules.SkipCost)
		}
	}
	options := []InstanceOption{WithRules(p.rules)}
	if p.maximize {
		options = append(options, Maximize())
	}
	costs, places := drawCosts(random)
	forbidden := []float64{0, 0.2, 0.6}[random.IntN(3)]
	draw := func() float64 {
		if random.Float64() < forbidden {
			return math.NaN()
		}
		return costs()
	}
	var err error
	switch p.places = places; p.form {
	case "dense":
		p.instance, err = NewFunc(p.sizes, func(i, j, k int) float64 { return p.allow(Triple{i, j, k}, draw()) }, options...)
	case "pairwise":
		forbidden /= 2
		err = p.drawPairs(draw, options)
	case "features":
		err = p.drawFeatures(random, options)
	default:
		err = p.drawList(random, draw, roomy, options)
	}
	if err != nil {
		t.Fatal(p, err)
	}
	return p
}

func (p *puzzle) allow(triple Triple, terms ...float64) float64 {
	if !slices.ContainsFunc(terms, math.IsNaN) {
		p.terms[triple] = terms
	}
	return terms[0]
}

func (p *puzzle) eachTriple(least int, visit func(Triple)) {
	for i := least; i < p.sizes[0]; i++ {
		for j := least; j < p.sizes[1]; j++ {
			for k := least; k < p.sizes[2]; k++ {
				visit(Triple{i, j, k})
			}
		}
	}
}

func (p *puzzle) drawPairs(draw func() float64, options []InstanceOption) (err error) {
	matrix := func(rows, columns int) [][]float64 {
		m := make([][]float64, p.sizes[rows])
		for r := range m {
			for range p.sizes[columns] {
				m[r] = append(m[r], draw())
			}
		}
		return m
	}
	ij, ik, jk := matrix(0, 1), matrix(0, 2), matrix(1, 2)
	p.eachTriple(0, func(t Triple) { p.allow(t, ij[t[0]][t[1]], ik[t[0]][t[2]], jk[t[1]][t[2]]) })
	p.instance, err = NewPairwise(ij, ik, jk, options...)
	return err
}

// drawFeatures puts the members on a few points, so that many are alike.
func (p *puzzle) drawFeatures(random *rand.Rand, options []InstanceOption) (err error) {
	features, at := Features{Names: []string{"x", "y"}}, [3][][]float64{}
	for dim, size := range p.sizes {
		for range size {
			point := []float64{float64(random.IntN(3)), float64(random.IntN(2))}
			at[dim], features.Members = append(at[dim], point), append(features.Members, Member{Group: fmt.Sprint(dim), Values: point})
		}
	}
	if (p.rules.Most || p.rules.Optional) && random.IntN(2) == 0 {
		features.Caliper = new(1.5)
	}
	apart := func(a, b []float64) float64 {
		if distance := math.Hypot(a[0]-b[0], a[1]-b[1]); features.Caliper == nil || distance <= *features.Caliper {
			return distance
		}
		return math.NaN()
	}
	p.eachTriple(0, func(t Triple) {
		a, b, c := at[0][t[0]], at[1][t[1]], at[2][t[2]]
		p.allow(t, apart(a, b), apart(a, c), apart(b, c))
	})
	p.places = -1
	p.instance, err = NewFeatures(features, options...)
	return err
}

func (p *puzzle) drawList(random *rand.Rand, draw func() float64, roomy bool, options []InstanceOption) (err error) {
	listed, least := map[Triple]float64{}, 0
	if p.form == "dummies" {
		least = Nobody
	}
	p.eachTriple(least, func(t Triple) {
		member := slices.Max(t[:])
		switch nobodies := len(slices.DeleteFunc(slices.Clone(t[:]), func(index int) bool { return index != Nobody })); {
		case nobodies < 2 && (least == 0 || random.IntN(3) == 0):
			listed[t] = p.allow(t, draw())
		case nobodies == 2 && random.IntN(3) == 0:
			if listed[t] = draw(); roomy && listed[t] < 0 != p.maximize {
				listed[t] *= -1
			}
			p.own[[2]int{slices.Index(t[:], member), member}] = listed[t]
		}
	})
	p.instance, err = NewSparse(p.sizes, maps.All(listed), options...)
	return err
}

// A verdict is what brute force knows of a solution. Its cost is always to be minimised.
type verdict struct {
	complete   int
	cost, size float64
	// exact is the cost without rounding, for arbitrary floats.
	exact *big.Float
}

// judge returns false unless the triples are a solution.
func (p *puzzle) judge(triples []Triple) (v verdict, valid bool) {
	var terms []float64
	var uses [3][4]int
	for t, triple := range triples {
		if p.terms[triple] == nil || slices.Contains(triples[:t], triple) {
			return v, false
		}
		if terms = append(terms, p.terms[triple]...); p.rules.Most && slices.Min(triple[:]) >= 0 {
			v.complete++
		}
		for dim, index := range triple {
			if index != Nobody {
				uses[dim][index]++
			}
		}
	}
	partial, places := p.rules.Optional || p.rules.Most, math.MaxInt
	for dim, size := range p.sizes {
		places = min(places, size*max(1, p.rules.Capacity[dim]))
		for index, count := range uses[dim][:size] {
			own, has := p.own[[2]int{dim, index}]
			if !has {
				own = p.rules.SkipCost * p.sign()
			}
			if count > max(1, p.rules.Capacity[dim]) || count == 0 && math.IsNaN(own) {
				return v, false
			} else if count == 0 {
				terms = append(terms, own)
			}
		}
	}
	if v.cost, v.size = p.sum(terms); p.places < 0 {
		v.exact = exactSum(terms)
		v.cost, _ = v.exact.Mul(v.exact, big.NewFloat(p.sign())).Float64()
	}
	return v, partial || len(triples) == places
}

func (p *puzzle) sign() float64 {
	if p.maximize {
		return -1
	}
	return 1
}

func (p *puzzle) sum(terms []float64) (total, size float64) {
	power := math.Pow10(max(p.places, 0))
	for _, term := range terms {
		total, size = total+math.Round(term*power), size+math.Abs(term)
	}
	return total / power * p.sign(), size
}

// solutions returns a verdict on every solution, best first.
func (p *puzzle) solutions() (all []verdict) {
	columns := slices.SortedFunc(maps.Keys(p.terms), func(a, b Triple) int { return slices.Compare(a[:], b[:]) })
	var chosen []Triple
	var uses [3][5]int
	var extend func(from int)
	extend = func(from int) {
		if v, valid := p.judge(chosen); valid {
			all = append(all, v)
		}
		for at := from; at < len(columns); at++ {
			fits := true
			for dim, index := range columns[at] {
				uses[dim][index+1]++
				fits = fits && (index == Nobody || uses[dim][index+1] <= max(1, p.rules.Capacity[dim]))
			}
			if chosen = append(chosen, columns[at]); fits {
				extend(at + 1)
			}
			chosen = chosen[:len(chosen)-1]
			for dim, index := range columns[at] {
				uses[dim][index+1]--
			}
		}
	}
	extend(0)
	slices.SortFunc(all, func(a, b verdict) int {
		if order := cmp.Or(b.complete-a.complete, cmp.Compare(a.cost, b.cost)); order != 0 || a.exact == nil {
			return order
		}
		return a.exact.Cmp(b.exact)
	})
	return all
}

// slack is how far a cost may be from a verdict's: not at all for whole or decimal costs.
func (p *puzzle) slack(v verdict) float64 {
	if p.places >= 0 {
		return 0
	}
	return 2e-9 * v.size
}
