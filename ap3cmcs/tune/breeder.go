package tune

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

const (
	maxParents = 10
	// freshShare of the newcomers get a new random chain; the rest vary a parent.
	freshShare = 0.25
	// patience is how many proposals in a row may be known ones before the space
	// counts as exhausted.
	patience = 300
	// baseWeight keeps a component in play that none of the best candidates uses.
	baseWeight = 0.08
)

// A breeder proposes candidates that behave unlike any before. It leans towards
// the component subsets that have done well.
type breeder struct {
	*search
	seen map[string]bool
	// untried holds the subsets that the first round has yet to visit.
	untried [][]string

	// The rest is learnt anew for each round.
	parents []*entrant
	// merit holds all who have run, best first; chains holds the best one's chain
	// for each subset, in that order.
	merit   []*entrant
	chains  []cmcs.Chain
	weights map[string]float64
	// specialists were the best of some step on one instance. Such a chain may be
	// poor alone, and yet the best partner for another under Strategy C.
	specialists []*entrant
}

func newBreeder(s *search, given []*entrant) *breeder {
	b := &breeder{search: s, seen: map[string]bool{}, untried: s.space.ShuffledSubsets(s.rng)}
	for _, e := range given {
		b.seen[s.space.Key(e.Config)] = true
	}
	return b
}

// propose returns up to count newcomers. When the space has no more, the best of
// those dropped earlier get another chance.
func (b *breeder) propose(ctx context.Context, count int, ranking []*entrant) []*entrant {
	b.learn(ranking)
	var field []*entrant
	for misses := 0; len(field) < count && misses < patience && ctx.Err() == nil; misses++ {
		config, parent, ok := b.draw(misses)
		if !ok {
			continue
		}
		if key := b.space.Key(config); !b.seen[key] {
			b.seen[key], misses = true, -1
			field = append(field, b.enter(newEntrant(config, b.round, parent)))
		}
	}
	if b.round > 1 {
		field = append(field, b.merit[:min(len(b.merit), count-len(field))]...)
	}
	return field
}

func (b *breeder) learn(ranking []*entrant) {
	b.parents, b.merit, b.chains, b.weights = nil, nil, nil, map[string]float64{}
	for _, e := range ranking {
		if len(b.parents) < maxParents && b.fits(e.Config) && (b.round > 1 || e.given) {
			b.parents = append(b.parents, e)
		}
	}
	if b.round == 1 {
		return
	}
	b.merit, b.specialists = b.byMerit(), b.findSpecialists()
	best, listed := min(len(b.merit), max(maxParents, len(b.merit)/20)), map[string]bool{}
	for place, e := range b.merit {
		for _, chain := range e.Config.Phases {
			if key := subsetKey(chain); !listed[key] && b.fitsChain(chain) {
				listed[key], b.chains = true, append(b.chains, chain)
			}
		}
		if place < best {
			for _, name := range e.Config.ComponentNames() {
				b.weights[name] += 1 / float64(best)
			}
		}
	}
}

// byMerit orders candidates of all rounds: by the longest runs they earned a
// whole block of, and then by their score on that block.
func (b *breeder) byMerit() []*entrant {
	type standing struct{ length, score float64 }
	standings := map[*entrant]standing{}
	var ran []*entrant
	for _, e := range b.entrants {
		if e.last == nil {
			continue
		}
		tasks := min(e.last.tasks, b.training.block)
		at := standing{score: e.score(e.last.course, tasks)}
		if tasks == b.training.block {
			at.length = e.last.length.Seconds()
		}
		standings[e], ran = at, append(ran, e)
	}
	slices.SortStableFunc(ran, func(x, y *entrant) int {
		return cmp.Or(cmp.Compare(standings[y].length, standings[x].length), cmp.Compare(standings[x].score, standings[y].score))
	})
	return ran
}

func (b *breeder) findSpecialists() []*entrant {
	var found []*entrant
	for _, step := range b.steps {
		for task := range min(step.tasks, step.set.block) {
			found = append(found, slices.MinFunc(step.field, func(x, y *entrant) int {
				return cmp.Compare(step.set.gap(task, x.samples[step.course][task]), step.set.gap(task, y.samples[step.course][task]))
			}))
		}
	}
	return distinct(found)
}

// fits reports whether a configuration, perhaps a given one, is of the kind asked for.
func (b *breeder) fits(config cmcs.Config) bool {
	return config.Strategy == b.Strategy && !slices.ContainsFunc(config.Phases, func(chain cmcs.Chain) bool { return !b.fitsChain(chain) })
}

func (b *breeder) fitsChain(chain cmcs.Chain) bool {
	pool := names(b.Pool)
	return len(chain.Components) == b.Components &&
		!slices.ContainsFunc(chain.Components, func(name string) bool { return !slices.Contains(pool, name) })
}

func (b *breeder) weight(name string) float64 { return baseWeight + b.weights[name] }

// favour draws from [0, count), the first tenth about half of the time.
func (b *breeder) favour(count int) int { return int(float64(count) * math.Pow(b.rng.Float64(), 3)) }

// draw proposes one configuration. The more misses, the further it strays.
func (b *breeder) draw(misses int) (config cmcs.Config, parent *entrant, ok bool) {
	fresh := freshShare
	if b.round == 1 {
		fresh = 1 - freshShare
	}
	if len(b.parents) == 0 || b.rng.Float64() < fresh {
		return b.drawFresh()
	}
	parent = b.parents[int(float64(len(b.parents))*math.Pow(b.rng.Float64(), 2))]
	config, ok = b.inherit(parent)
	for moves := 1 + misses/20; ok && moves > 0; {
		if config, ok = b.vary(config); b.rng.IntN(3) > 0 {
			moves--
		}
	}
	return config, parent, ok
}

// inherit copies a parent. A given one may have useless arcs, and parameters
// other than those that the plan fixes.
func (b *breeder) inherit(parent *entrant) (cmcs.Config, bool) {
	config := parent.Config.Clone()
	if !parent.given {
		return config, true
	}
	if !b.space.FreeSplit {
		config.Split = b.space.Split
	}
	if !b.space.FreeThreshold {
		config.Threshold = b.space.Threshold
	}
	if !b.space.FreeVND {
		config.VND = b.space.VND
	}
	return b.space.Repair(b.rng, config)
}

// drawFresh proposes a new chain. For Strategy C it fills both phases, or one
// phase of a parent: pairs of subsets are never enumerated.
func (b *breeder) drawFresh() (cmcs.Config, *entrant, bool) {
	chain, ok := b.space.RandomChain(b.rng, b.drawSubset())
	if !ok {
		return cmcs.Config{}, nil, false
	}
	if b.Strategy == cmcs.StrategyC && len(b.parents) > 0 && b.round > 1 && b.rng.IntN(3) > 0 {
		parent := b.parents[b.favour(len(b.parents))]
		config, ok := b.inherit(parent)
		config.Phases[b.rng.IntN(2)] = chain
		return config, parent, ok
	}
	config := b.space.Config(chain, chain)
	if b.round > 1 {
		config = b.space.VaryParameters(b.rng, config)
	}
	return config, nil, true
}

func (b *breeder) drawSubset() []string {
	switch {
	case b.round == 1 && len(b.untried) > 0:
		subset := b.untried[0]
		b.untried = b.untried[1:]
		return subset
	case len(b.chains) > 0 && b.rng.IntN(2) == 0:
		return b.chains[b.favour(len(b.chains))].Components
	}
	return b.space.RandomSubset(b.rng, b.weight)
}

// vary makes one move from config, which it may change.
func (b *breeder) vary(config cmcs.Config) (_ cmcs.Config, ok bool) {
	phase := b.rng.IntN(len(config.Phases))
	switch move := b.rng.Float64(); {
	case move < 0.3 && b.space.HasFreeParameters():
		return b.space.VaryParameters(b.rng, config), true
	case move > 0.65 && b.Strategy == cmcs.StrategyC && len(b.merit) > 0:
		donor := b.drawDonor()
		if !b.fits(donor.Config) {
			return config, false
		}
		config.Phases[phase] = donor.Config.Phases[b.rng.IntN(2)]
		return b.space.Repair(b.rng, config)
	}
	config.Phases[phase], ok = b.space.VaryChain(b.rng, config.Phases[phase], b.weight)
	return config, ok
}

// drawDonor picks a candidate to borrow a phase from.
func (b *breeder) drawDonor() *entrant {
	if b.rng.IntN(3) == 0 {
		return b.merit[b.favour(min(len(b.merit), 5*maxParents))]
	}
	return b.specialists[b.rng.IntN(len(b.specialists))]
}
