package study

import "github.com/ap3lab/ap3lab/ap3cmcs/cmcs"

// Best returns the configuration of [Summary.Best], or the zero value if there are no runs.
func (r *Results) Best() cmcs.Config {
	at, err := r.index(r.Summary().Best().Config)
	if err != nil {
		return cmcs.Config{}
	}
	return r.Configs[at].Clone()
}

// SummaryOf returns the named configuration's entry of [Results.Summary].
func (r *Results) SummaryOf(name string) (ConfigSummary, error) {
	at, err := r.index(name)
	if err != nil {
		return ConfigSummary{}, err
	}
	return r.Summary()[at], nil
}

// Against returns those of [Results.PairedTests] that involve the baseline, turned so
// that it is Second. A negative difference is then better than the baseline, as in
// plot.Differences and plot.Sweep.
func (r *Results) Against(baseline string) (PairedTests, error) {
	if _, err := r.index(baseline); err != nil {
		return nil, err
	}
	all := r.PairedTests()
	against := all.none()
	for _, name := range r.Names() {
		if test, found := all.Between(name, baseline); found {
			against = append(against, test)
		}
	}
	return against, nil
}
