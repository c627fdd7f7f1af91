package ap3cmcs

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/costs"
	"github.com/ap3lab/ap3lab/ap3cmcs/internal/solver/model"
)

// An Instance is three groups of indices, called dimensions 0, 1 and 2, and a
// cost for each triple. Unless its [Rules] say otherwise, a solution matches every
// index of the smallest group and uses no index twice.
//
// An Instance never changes, and is safe to share between goroutines. Make one
// with [NewDense], [NewPairwise], [NewSparse], [NewFeatures], [NewFunc] or [Generate].
type Instance struct {
	sizes      [3]int
	maximize   bool
	rules      Rules
	labels     [3][]string
	groupNames [3]string

	source model.Source
	// table is nil but for a cube or three matrices.
	table *costs.Table
	// survey is set unless the instance is plain.
	survey model.Survey
	// features is nil unless the members are given by them.
	features *featureTable

	forbiddenCount func() int64
	digest         func() string
}

// Sizes returns the sizes of the three groups.
func (in *Instance) Sizes() [3]int { return in.sizes }

// Maximizes reports whether the costs are scores, to be maximised.
func (in *Instance) Maximizes() bool { return in.maximize }

// IsPairwise reports whether the costs are sums from three matrices.
func (in *Instance) IsPairwise() bool { return in.table != nil && in.table.Cube == nil }

// Cost returns the cost of a triple, or NaN if it is forbidden. It panics if an
// index is out of range.
func (in *Instance) Cost(i, j, k int) float64 {
	triple := in.mustContain(Triple{i, j, k})
	switch {
	case in.IsPairwise():
		return in.table.UserCost(triple)
	case in.table != nil || in.IsSparse():
		return in.source.Terms(triple)[0]
	}
	terms := in.source.Terms(triple)
	return in.survey.Sum(terms[:])
}

// Allowed reports whether a triple may be in a solution.
func (in *Instance) Allowed(i, j, k int) bool { return !math.IsNaN(in.Cost(i, j, k)) }

// ForbiddenCount returns the number of forbidden triples. Under a caliper that can take
// minutes: see [Instance.QuickForbiddenCount].
func (in *Instance) ForbiddenCount() int64 { return in.forbiddenCount() }

// PairCosts returns copies of a pairwise instance's matrices, with NaN for a
// forbidden pair. For any other instance it returns nil.
func (in *Instance) PairCosts() (ij, ik, jk [][]float64) {
	if !in.IsPairwise() {
		return nil, nil, nil
	}
	rows := func(part, width int) [][]float64 {
		return slices.Collect(slices.Chunk(slices.Clone(in.table.PairSource(part)), width))
	}
	sizes := in.Sizes()
	return rows(0, sizes[1]), rows(1, sizes[2]), rows(2, sizes[2])
}

// Labelled reports whether the instance was given labels.
func (in *Instance) Labelled() bool {
	return in.labels[0] != nil || in.labels[1] != nil || in.labels[2] != nil
}

// Label returns an index's label, or its number from 0 if it has none. That of
// [Nobody] is empty.
func (in *Instance) Label(dim, index int) string {
	if index == Nobody {
		return ""
	}
	if in.labels[dim] == nil {
		return strconv.Itoa(index)
	}
	return in.labels[dim][index]
}

// GroupName returns a group's name: "i", "j" or "k" unless it was given one.
func (in *Instance) GroupName(dim int) string {
	if in.groupNames[dim] == "" {
		return "ijk"[dim : dim+1]
	}
	return in.groupNames[dim]
}

// Digest returns a hash of the sizes, the costs, the sense and the rules; not of the labels.
func (in *Instance) Digest() string { return in.digest() }

// String describes the instance in a line.
func (in *Instance) String() string {
	sizes, form, sense := in.Sizes(), in.source.Form(), "minimise"
	if in.Maximizes() {
		sense = "maximise"
	}
	text := fmt.Sprintf("%d x %d x %d, %s costs to %s", sizes[0], sizes[1], sizes[2], form, sense)
	switch {
	case in.IsSparse():
		text += fmt.Sprintf(", %d allowed", int64(sizes[0])*int64(sizes[1])*int64(sizes[2])-in.ForbiddenCount())
	case in.table != nil && in.ForbiddenCount() > 0:
		text += fmt.Sprintf(", %d forbidden", in.ForbiddenCount())
	}
	return text + in.describeRules()
}

func (in *Instance) hash() string {
	hash := sha256.New()
	fmt.Fprintln(hash, in.sizes, in.IsPairwise(), in.maximize)
	if !in.plain() {
		rules := in.rules.spelledOut()
		fmt.Fprintln(hash, in.source.Form(), rules.Optional, rules.SkipCost, rules.Most, rules.Capacity)
	}
	buffered := bufio.NewWriter(hash)
	for cost := range in.source.Values {
		if math.IsNaN(cost) {
			cost = math.NaN() // Of the many NaNs, always the same.
		}
		_, _ = buffered.Write(binary.LittleEndian.AppendUint64(buffered.AvailableBuffer(), math.Float64bits(cost)))
	}
	_ = buffered.Flush() // Writing to a hash cannot fail.
	return hex.EncodeToString(hash.Sum(nil))
}
