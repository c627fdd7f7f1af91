package replicate

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
	"github.com/ap3lab/ap3lab/ap3cmcs/tune"
)

const (
	defaultSearches = 10
	maxSearches     = 1000
	defaultWork     = 4e9
)

// Mix is the name of an arm's instances unless they are given another.
const Mix = "mix"

// A Plan is an experiment. Every arm gets the same budgets and the same seeds.
type Plan struct {
	Arms []Arm
	// Searches is how many each arm makes; 0 means 10. Their seeds count up from
	// FirstSeed, and a winner is tested with the seed of its search.
	Searches  int
	FirstSeed uint64
	// Budget is the work of one search; zero means 4e9.
	Budget cmcs.Budget
	// RunBudget is the work of the runs that winners are chosen for and tested with.
	// Zero means 1/400 of Budget, and at most 1e9.
	RunBudget cmcs.Budget
	// Contrasts are the comparisons to make. Nil means every pair of arms that have
	// the same instances.
	Contrasts []Contrast
}

// An Arm is one way to search, on one kind of instances.
type Arm struct {
	// Name says how it searches, as in "C3". Arms on different instances may share it.
	Name string
	// Search has the strategy, the pool and so on. Its budgets, seed and cases stay zero.
	Search    tune.Plan
	Instances Instances
	// OtherBudgets are more lengths of run, in work, at which to test the winners.
	OtherBudgets []cmcs.Budget
}

// Instances are what an arm trains and is tested on. The zero value is what
// [Generated] gives for all families and sizes.
type Instances struct {
	// Name tells arms of one name apart; empty means [Mix].
	Name string
	// Training and Validation are as in [tune.Plan]. Test may share no case with them.
	Training, Validation, Test study.Cases
}

// A Contrast compares two arms that have the same instances.
type Contrast struct {
	// Question, if any, says what the comparison is for.
	Question string `json:"question,omitempty"`
	// First and Second name the arms, and Training their instances; empty means [Mix].
	First    string `json:"first"`
	Second   string `json:"second"`
	Training string `json:"training"`
	// Budget is one at which both are tested; zero means the plan's RunBudget.
	Budget cmcs.Budget `json:"budget"`
}

// Validate reports why the plan cannot run, as far as can be told without running it.
func (p Plan) Validate() error {
	_, err := p.resolved()
	return err
}

// CoreHours estimates what the searches and the tests take.
func (p Plan) CoreHours() float64 {
	p = p.withDefaults()
	return float64(p.Searches) * (p.searchSeconds() + p.testSeconds()) / 3600
}

// searchSeconds and testSeconds are for one seed of every arm.
func (p Plan) searchSeconds() float64 { return float64(len(p.Arms)) * p.Budget.Seconds() }

func (p Plan) testSeconds() (seconds float64) {
	for _, arm := range p.Arms {
		for _, budget := range p.budgets(arm) {
			seconds += float64(len(arm.Instances.Test)) * budget.Seconds()
		}
	}
	return seconds
}

// budgets lists the lengths of run at which an arm is tested, shortest first.
func (p Plan) budgets(arm Arm) []cmcs.Budget {
	all := append([]cmcs.Budget{p.RunBudget}, arm.OtherBudgets...)
	slices.SortFunc(all, func(a, b cmcs.Budget) int { return cmp.Compare(a.Work, b.Work) })
	return slices.Compact(all)
}

func (p Plan) search(arm Arm, seed uint64) tune.Plan {
	search := arm.Search
	search.Budget, search.RunBudget, search.Seed = p.Budget, p.RunBudget, seed
	search.Training, search.Validation = arm.Instances.Training, arm.Instances.Validation
	return search
}

func (p Plan) withDefaults() Plan {
	const runsPerSearch = 400 // As the configurator would choose.
	p.Searches, p.Budget = cmp.Or(p.Searches, defaultSearches), cmp.Or(p.Budget, cmcs.Work(defaultWork))
	p.RunBudget = cmp.Or(p.RunBudget, cmcs.Work(min(max(1, p.Budget.Work/runsPerSearch), cmcs.WorkPerSecond)))
	p.Arms, p.Contrasts = slices.Clone(p.Arms), slices.Clone(p.Contrasts)
	usual, _ := Generated(nil) // It fails only on sizes and families.
	for i := range p.Arms {
		instances := &p.Arms[i].Instances
		if instances.Name = cmp.Or(instances.Name, Mix); instances.Training == nil && instances.Validation == nil {
			instances.Training, instances.Validation = usual.Training, usual.Validation
			if instances.Test == nil {
				instances.Test = usual.Test
			}
		}
	}
	if p.Contrasts == nil {
		for i, arm := range p.Arms {
			for _, earlier := range p.Arms[:i] {
				if earlier.Instances.Name == arm.Instances.Name {
					p.Contrasts = append(p.Contrasts, Contrast{First: arm.Name, Second: earlier.Name, Training: arm.Instances.Name})
				}
			}
		}
	}
	for i, c := range p.Contrasts {
		p.Contrasts[i].Training, p.Contrasts[i].Budget = cmp.Or(c.Training, Mix), cmp.Or(c.Budget, p.RunBudget)
	}
	return p
}

// resolved returns a checked plan with nothing left to default.
func (p Plan) resolved() (Plan, error) {
	switch p = p.withDefaults(); {
	case len(p.Arms) == 0:
		return p, errors.New("the experiment has no arms")
	case p.Searches < 2 || p.Searches > maxSearches:
		return p, fmt.Errorf("an arm needs from 2 to %d searches, not %d", maxSearches, p.Searches)
	}
	if err := cmp.Or(inWork(p.Budget), inWork(p.RunBudget)); err != nil {
		return p, err
	}
	for i, arm := range p.Arms {
		if err := p.checkArm(arm, p.Arms[:i]); err != nil {
			return p, fmt.Errorf("arm %q on %s: %w", arm.Name, arm.Instances.Name, err)
		}
	}
	for _, c := range p.Contrasts {
		for _, name := range []string{c.First, c.Second} {
			if !slices.ContainsFunc(p.Arms, func(arm Arm) bool {
				return arm.Name == name && arm.Instances.Name == c.Training && slices.Contains(p.budgets(arm), c.Budget)
			}) {
				return p, fmt.Errorf("cannot compare %q with %q: no arm %q on %s is tested with runs of %v", c.First, c.Second, name, c.Training, c.Budget)
			}
		}
	}
	return p, nil
}

func inWork(budget cmcs.Budget) error {
	if budget.Time != 0 {
		return fmt.Errorf("the budget %v is time, and arms are compared at equal work: give work, as in cmcs.Work(1e9)", budget)
	}
	return budget.Validate()
}

func (p Plan) checkArm(arm Arm, earlier []Arm) error {
	search, instances := arm.Search, arm.Instances
	switch {
	case arm.Name == "":
		return errors.New("it has no name")
	case search.Budget != cmcs.Budget{} || search.RunBudget != cmcs.Budget{} || search.Seed != 0:
		return errors.New("all arms have the same budgets and seeds: set them in the experiment, not in an arm's search")
	case search.Training != nil || search.Validation != nil:
		return errors.New("its cases belong in its Instances, not in its search")
	case len(instances.Test) == 0:
		return errors.New("it has no test cases")
	}
	for _, other := range earlier {
		switch {
		case other.Instances.Name != instances.Name:
		case other.Name == arm.Name:
			return errors.New("it is listed twice")
		case !slices.EqualFunc(other.Instances.Test, instances.Test, study.Case.Same):
			return fmt.Errorf("its test cases differ from those of %q: give its instances another name", other.Name)
		}
	}
	for _, seen := range slices.Concat(instances.Training, instances.Validation) {
		if slices.ContainsFunc(instances.Test, seen.Same) {
			return fmt.Errorf("it would be tested on %s, which it trains or validates on", seen.Name)
		}
	}
	for _, budget := range arm.OtherBudgets {
		if err := inWork(budget); err != nil {
			return err
		}
	}
	if err := canRun(instances.Test, instances.Training.Pool()); err != nil {
		return err
	}
	_, err := p.search(arm, 0).Estimate(study.Options{NoStore: true})
	return err
}

// canRun finds, before any search, a component that a winner could not be tested with.
func canRun(test study.Cases, pool []cmcs.Info) error {
	known := test.Pool()
	if len(known) == 0 {
		return errors.New("a test case has no instance: make it with package study")
	}
	for _, info := range pool {
		if !slices.ContainsFunc(known, func(other cmcs.Info) bool { return other.Name == info.Name }) {
			return fmt.Errorf("the training cases have the component %q, and the test cases do not", info.Name)
		}
	}
	return nil
}
