package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/activity"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

// Shares of the total budget.
const (
	validationShare = 0.22
	// trainingLimit is where training that runs late is abandoned.
	trainingLimit = 1 - validationShare/2
	// plannedShare leaves room for runs that end a little late; at hardLimit a
	// timed search stops whatever it is doing.
	plannedShare, hardLimit = 0.98, 0.995
)

// Configure searches for a configuration within the plan's budget. options say
// where runs happen and where they are stored; their Progress receives a status
// line followed by the last step's leaders and drops.
//
// Cancelling ctx returns the best candidate so far, with Interrupted set and no
// error, unless not one run has finished.
func Configure(ctx context.Context, plan Plan, options study.Options) (result *Result, err error) {
	started, progress := time.Now(), &reporter{sink: activity.OrWatcher(options.Progress)}
	options.Progress = progress
	runner, err := study.NewRunner(options)
	if err != nil {
		return nil, err
	}
	defer func() {
		if closeErr := runner.Close(); result != nil {
			if result.Notes = append(result.Notes, runner.Notes()...); closeErr != nil {
				result.Notes = append(result.Notes, "Cleaning up the store failed: "+closeErr.Error())
			}
		}
	}()
	setup, err := newSetup(plan, runner.Workers())
	if err != nil {
		return nil, err
	}
	s := newSearch(setup, runner.Run, progress)
	s.journal, s.queued, s.lastCharged = newJournal(runner.SearchesDir(), options.Fresh, setup), options.Slurm != nil, started
	return s.conduct(ctx)
}

// A search is the state that both methods share.
type search struct {
	*setup
	run      func(context.Context, []study.Job) ([]study.Outcome, error)
	progress *reporter
	rng      *rand.Rand

	clock       *clock
	journal     *journal
	lastCharged time.Time
	// queued is set where batches wait for a scheduler.
	queued bool

	round    int
	entrants []*entrant
	// leader is the answer if the search were to end now.
	leader  *entrant
	steps   []*stepRecord
	runs    int
	subsets map[string]*Subset
	notes   []string
}

// A stepRecord becomes a [Step] once the scores are final.
type stepRecord struct {
	round int
	course
	tasks   int
	seconds float64
	field   []*entrant
	dropped map[*entrant]bool
}

func newSearch(s *setup, run func(context.Context, []study.Job) ([]study.Outcome, error), progress *reporter) *search {
	const stream = 0x74756e65 // Apart from the streams of the run seeds.
	clock := newClock(s)
	progress.total = clock.total
	return &search{
		setup: s, run: run, progress: progress, rng: rand.New(rand.NewPCG(s.Seed, stream<<32)),
		clock: clock, journal: newJournal("", false, s), lastCharged: time.Now(), round: 1, subsets: map[string]*Subset{},
	}
}

func (s *search) conduct(ctx context.Context) (*Result, error) {
	method := s.race
	if s.Method == Paper {
		method = s.evolve
	}
	err := method(ctx)
	interrupted := ctx.Err() != nil && errors.Is(err, ctx.Err())
	switch {
	case err != nil && !interrupted && !errors.Is(err, errOvertime):
		return nil, err
	case s.leader == nil && interrupted:
		return nil, fmt.Errorf("interrupted before any candidate had run: %w", err)
	case s.leader == nil:
		return nil, fmt.Errorf("no run fitted in the total budget of %s: raise it", formatBudget(s.Budget))
	}
	result := s.result(interrupted)
	s.progress.finish(s.clock.used, result)
	return result, nil
}

// enter gives an entrant its number, once.
func (s *search) enter(e *entrant) *entrant {
	if e.ID < 0 {
		e.ID = len(s.entrants)
		s.entrants = append(s.entrants, e)
	}
	return e
}

// enterStart enters the plan's own configurations, one of each behaviour.
func (s *search) enterStart() []*entrant {
	var given []*entrant
	seen := map[string]bool{}
	for _, config := range s.Start {
		if key := s.space.Key(config); !seen[key] {
			seen[key] = true
			e := s.enter(newEntrant(config.Clone(), 1, nil))
			e.given = true
			given = append(given, e)
		}
	}
	return given
}

// rank sorts a field, lowest score first; ties keep their order.
func rank(field []*entrant, score func(*entrant) float64) {
	scores := make(map[*entrant]float64, len(field))
	for _, e := range field {
		scores[e] = score(e)
	}
	slices.SortStableFunc(field, func(a, b *entrant) int { return cmp.Compare(scores[a], scores[b]) })
}

// recordStep adds a ranked field to the history.
func (s *search) recordStep(field []*entrant, c course, tasks int) {
	step := &stepRecord{s.round, c, tasks, s.clock.used, slices.Clone(field), map[*entrant]bool{}}
	s.steps = append(s.steps, step)
	for _, e := range field {
		s.enter(e)
		e.last, e.Fate, e.Reason = step, Unfinished, ""
	}
}

// drop takes an entrant out after its last step.
func (s *search) drop(e *entrant, reason string) {
	if e.last == nil {
		e.Reason = "never run: the budget was spent"
		return
	}
	e.last.dropped[e], e.Fate, e.Reason = true, Dropped, reason
}

func (s *search) note(text string) {
	if !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
	}
}

func (s *search) result(interrupted bool) *Result {
	result := &Result{
		Best: s.runnable(s.leader).Named(defaultName(s.leader.Config)), Winner: s.leader.ID, Method: s.Method,
		Runs: s.runs, RunBudget: s.RunBudget, Interrupted: interrupted, subsets: s.sortedSubsets(interrupted),
		Spent: cmcs.Work(int64(math.Round(s.clock.used * cmcs.WorkPerSecond))),
	}
	if s.clock.timed {
		result.Spent = cmcs.Time(time.Duration(s.clock.used * float64(time.Second)))
	}
	for _, e := range s.entrants {
		result.Candidates = append(result.Candidates, s.candidate(e, interrupted))
	}
	for _, step := range s.steps {
		result.History = append(result.History, s.publish(step, interrupted))
	}
	if !interrupted && s.leader.last.set != s.validation {
		s.note("The budget left no room for validation: the result is the leader on the training instances.")
	}
	if last := s.leader.last; !slices.ContainsFunc(s.leader.samples[last.course], func(run sample) bool { return run.improved }) {
		s.note("A search's winner never improved on its starting solutions: unless these are optimal, give it more budget.")
	}
	result.Notes = s.notes
	return result
}

func (s *search) candidate(e *entrant, interrupted bool) Candidate {
	c := e.Candidate
	c.Config, c.interrupted = s.runnable(e), interrupted
	if c.Score = math.NaN(); e.last != nil {
		c.Runs, c.RunBudget, c.Score = e.last.tasks, e.last.length, e.score(e.last.course, e.last.tasks)
	}
	switch {
	case e == s.leader && interrupted:
		c.Fate, c.Reason = Leading, ""
	case interrupted && c.Fate == Unfinished: // It has not lost, even in validation.
	case e == s.leader:
		c.Fate, c.Reason = Won, ""
	case e.last != nil && e.last.set == s.validation:
		c.Fate = Finalist
	}
	return c
}

func (s *search) publish(record *stepRecord, interrupted bool) Step {
	step := Step{
		Round: record.round, Validation: record.set == s.validation,
		Seconds: record.seconds, RunBudget: record.length, Runs: record.tasks, interrupted: interrupted,
	}
	for _, e := range record.field {
		step.Entries = append(step.Entries, Entry{e.ID, e.score(record.course, record.tasks), record.dropped[e]})
	}
	return step
}
