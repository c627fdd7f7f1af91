package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

const (
	// lengthRatio is how much longer the runs of each rung of a round are.
	lengthRatio = 4
	// elites go straight to the last rung of the next round.
	elites       = 3
	maxFinalists = 12
	pilotField   = 4
	// maxNewcomers bounds a round's memory; a larger budget buys more runs each.
	maxNewcomers = 4000
	// lastRungField is how many entrants a round must afford on its last rung.
	lastRungField = 4
)

// A leg is one step of a round, before the budget has its say.
type leg struct {
	// rung counts down to 0, the round's longest runs.
	rung int
	// share is its part of the round's budget.
	share float64
}

// roundLegs visit each rung twice: the second visit adds tasks for fewer entrants.
var roundLegs = []leg{{2, 0.13}, {2, 0.15}, {1, 0.22}, {1, 0.12}, {0, 0.24}, {0, 0.14}}

const lastRungLeg = 4

// race is the racing method: rounds of newcomers against the elite, on longer
// runs as the rounds grow, and then a race of the best on the validation set.
func (s *search) race(ctx context.Context) error {
	given := s.enterStart()
	breeder := newBreeder(s, given)
	ranking, err := s.pilot(ctx, breeder, given)
	if err != nil {
		return err
	}
	var winners []*entrant
	weights := s.roundWeights()
	for i, weight := range weights {
		s.round = i + 1
		allowance := s.clock.until(1-validationShare) * weight / sum(weights[i:])
		ranked, err := s.runRound(ctx, breeder, ranking, allowance, len(weights))
		switch {
		case errors.Is(err, errOvertime):
			s.note("Some runs took far longer than planned and were abandoned.")
		case err != nil:
			return err
		case len(ranked) > 0:
			ranking, winners = ranked, append(winners, ranked[0])
		}
	}
	if s.leader == nil {
		return ctx.Err()
	}
	s.round++
	slices.Reverse(winners)
	front := min(len(ranking), 2*elites)
	finalists := distinct(slices.Concat([]*entrant{s.leader}, given, ranking[:front], winners, ranking[front:]))
	return s.validate(ctx, finalists[:min(len(finalists), maxFinalists+len(given))], len(given)+1)
}

// roundWeights divides training into rounds, more for a larger budget. Early ones
// explore cheaply; later ones get more, and so reach longer runs.
func (s *search) roundWeights() []float64 {
	rounds := int(min(max(math.Log2(s.capacity/s.RunBudget.Seconds())-3, 3), 12))
	weights := slices.Repeat([]float64{1}, rounds)
	for i := (rounds + 1) / 2; i < rounds; i++ {
		weights[i] = 2
	}
	return weights
}

// rungLength returns the run length that lies the given rungs below RunBudget.
func (s *search) rungLength(below int) cmcs.Budget {
	full := s.RunBudget.Seconds()
	return s.runLength(max(full/math.Pow(lengthRatio, float64(below)), min(full, shortestRun)))
}

// lastRung says how far below RunBudget a round with this allowance must end.
func (s *search) lastRung(allowance float64) int {
	below := 0
	for s.rungLength(below+1) != s.rungLength(below) &&
		s.clock.affordable(s.rungLength(below), allowance*roundLegs[lastRungLeg].share) < lastRungField*s.training.block {
		below++
	}
	return below
}

// pilot starts a timed search with a small batch, to learn what runs cost here.
// It returns the first ranking.
func (s *search) pilot(ctx context.Context, breeder *breeder, given []*entrant) ([]*entrant, error) {
	if !s.clock.timed {
		return given, nil
	}
	field := slices.Concat(given, breeder.propose(ctx, pilotField, nil))
	if len(field) == 0 {
		return nil, cmp.Or(ctx.Err(), errNoChain)
	}
	c := course{s.training, s.rungLength(s.lastRung(s.clock.total/float64(len(s.roundWeights()))) + roundLegs[0].rung + 1)}
	s.progress.status = "timing a few runs"
	if err := s.evaluate(ctx, field, c, s.training.block, s.clock.total*trainingLimit); err != nil {
		return nil, err
	}
	// This batch also paid for loading instances or waiting in a queue.
	if clear(s.clock.paid); s.queued {
		s.clock.latency = s.clock.used
	}
	rank(field, func(e *entrant) float64 { return e.score(c, s.training.block) })
	s.recordStep(field, c, s.training.block)
	s.leader = field[0]
	return distinct(slices.Concat(given, field)), nil
}

var errNoChain = errors.New("found no chain in which all components can help: try fewer components, or another pool")

// runRound races newcomers up the rungs, where they meet the best of the previous
// ranking. It returns the new ranking: nil if the budget allowed no step.
func (s *search) runRound(ctx context.Context, breeder *breeder, previous []*entrant, allowance float64, rounds int) ([]*entrant, error) {
	below, end := s.lastRung(allowance), s.clock.used+allowance
	lengthOf := func(l leg) cmcs.Budget { return s.rungLength(below + l.rung) }
	opening := (s.training.block + 2) / 3
	wanted := s.clock.affordable(lengthOf(roundLegs[0]), allowance*roundLegs[0].share) / opening
	field := breeder.propose(ctx, min(max(wanted, minField), maxNewcomers), previous)
	elite := previous[:min(len(previous), elites)]
	if s.round == 1 {
		field = slices.Concat(previous, field)
		elite = slices.DeleteFunc(slices.Clone(previous), func(e *entrant) bool { return !e.given })
	}
	if len(field)+len(elite) == 0 {
		return nil, cmp.Or(ctx.Err(), errNoChain)
	}
	h := heat{search: s, field: field}
	left := 1.0
	for i, l := range roundLegs {
		if i == lastRungLeg {
			h.field = distinct(slices.Concat(elite, h.field))
			h.leads = true
		}
		h.leads = h.leads || s.round == 1
		c := course{s.training, lengthOf(l)}
		next := step{course: c, least: h.moreTasks(c), allowance: (end - s.clock.used) * l.share / left, limit: trainingLimit}
		if next.fewest = min(next.least, c.set.block); i == 0 {
			next.least, next.fewest = opening, 1
		}
		s.progress.status = fmt.Sprintf("round %d of %d", s.round, rounds)
		if err := h.take(ctx, next); err != nil {
			return nil, err
		}
		left -= l.share
	}
	return h.ranking(), nil
}

// validate races the finalists on unseen instances, at full length. The first
// step takes in at least the first required ones.
func (s *search) validate(ctx context.Context, finalists []*entrant, required int) error {
	h, c := heat{search: s, field: finalists, leads: true}, course{s.validation, s.RunBudget}
	s.progress.status = "validation"
	// Each step has a largest field, and a share of what is left.
	fields, shares := []int{len(finalists), 5, 3}, []float64{0.45, 0.5, 1}
	for i, most := range fields {
		next := step{course: c, least: h.moreTasks(c), fewest: 1, most: most, limit: hardLimit}
		if next.allowance = s.clock.until(plannedShare) * shares[i]; i == 0 {
			next.required = required
		}
		if err := h.take(ctx, next); err != nil {
			return err
		}
		if len(h.field) == 1 && h.tasks > 0 {
			break
		}
	}
	for place, e := range h.field {
		if place > 0 && h.tasks > 0 {
			s.drop(e, fmt.Sprintf("came %d of %d in validation (p = %.2g)", place+1, len(h.field), worseThan(e, h.field[0], c, h.tasks)))
		}
	}
	return nil
}

func sum(values []float64) (total float64) {
	for _, value := range values {
		total += value
	}
	return total
}

// distinct keeps the first mention of each entrant.
func distinct(field []*entrant) []*entrant {
	seen := map[*entrant]bool{}
	return slices.DeleteFunc(field, func(e *entrant) bool {
		again := seen[e]
		seen[e] = true
		return again
	})
}
