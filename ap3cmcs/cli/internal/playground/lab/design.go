// Package lab is all that the playground computes: it checks a design, records its
// run and races it. It is plain Go, which package wasm puts into a browser.
package lab

import (
	"bytes"
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// A link comes from anybody, so these keep its run within what a phone can do and show.
const (
	// minSize stays clear of the instances that Solve settles without a step.
	minSize, maxSize = 10, 100
	// maxWork keeps a run, and so the wait after an edit, to a fraction of a second.
	minWork, maxWork = 100_000, 10_000_000
	// maxSeed is below the seeds of the test set.
	maxSeed       = 999_999
	maxComponents = 6
	maxTickets    = 1000
	maxLinkLength = 8000
)

const (
	linkVersion = "1"
	// designName is that of every design's configuration, and of its file.
	designName = "mine"
)

// A Design is all that decides what the playground shows.
type Design struct {
	Instance   ap3cmcs.Spec `json:"instance"`
	Work       int64        `json:"work"`
	SearchSeed uint64       `json:"searchSeed"`
	Config     cmcs.Config  `json:"config"`
}

// firstDesign is quick to race, and leaves room to improve: tuned clearly beats it.
func firstDesign() Design {
	return Design{ap3cmcs.Spec{Family: ap3cmcs.Random, Size: 20, Seed: 1}, 1_000_000, 1, ap3cmcs.PaperC3().Named(designName)}
}

func (d Design) validate() error {
	switch {
	case !slices.Contains(ap3cmcs.Families(), d.Instance.Family):
		return fmt.Errorf("unknown family %q; choose from %v", d.Instance.Family, ap3cmcs.Families())
	case d.Instance.Size < minSize || d.Instance.Size > maxSize:
		return fmt.Errorf("the size %d is outside [%d, %d]", d.Instance.Size, minSize, maxSize)
	case max(d.Instance.Seed, d.SearchSeed) > maxSeed:
		return fmt.Errorf("the seed %d is above %d", max(d.Instance.Seed, d.SearchSeed), maxSeed)
	case d.Work < minWork || d.Work > maxWork:
		return fmt.Errorf("the work %d is outside [%d, %d]", d.Work, minWork, maxWork)
	case len(d.Config.VND) > maxComponents:
		return fmt.Errorf("the VND has more than %d climbers", maxComponents)
	}
	if err := d.Config.Validate(); err != nil {
		return err
	}
	for i, chain := range d.Config.Phases {
		if len(chain.Components) > maxComponents || chain.Denominator > maxTickets {
			return fmt.Errorf("phase %d has more than %d components, or a denominator above %d", i+1, maxComponents, maxTickets)
		}
	}
	_, err := ap3cmcs.FullPool().Select(d.Config.ComponentNames()...)
	return err
}

var linkForm = regexp.MustCompile(`^v(\d+)\.(.*)$`)

// openLink reads what follows # in an address that the page wrote.
func openLink(link string) (design Design, err error) {
	parts := linkForm.FindStringSubmatch(link)
	switch {
	case len(link) > maxLinkLength:
		return design, errors.New("it is too long to be a design")
	case parts == nil:
		return design, errors.New("it holds no design")
	case parts[1] != linkVersion:
		return design, fmt.Errorf("it has version %s, and this playground reads version %s", parts[1], linkVersion)
	}
	content, err := base64.RawURLEncoding.DecodeString(parts[2])
	if err != nil || !json.Valid(content) {
		return design, errors.New("it is damaged or cut short")
	}
	decoder := json.NewDecoder(bytes.NewReader(content))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&design); err != nil {
		return design, err
	}
	design.Config.Name = designName
	return design, design.validate()
}

func solve(instance *ap3cmcs.Instance, config cmcs.Config, work int64, seed uint64, own ...ap3cmcs.Component) (ap3cmcs.Result, error) {
	return ap3cmcs.Solve(context.Background(), instance, ap3cmcs.Options{Config: config, Budget: cmcs.Work(work), Seed: seed, Components: own})
}
