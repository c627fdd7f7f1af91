package input

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

// Names are what a file calls its groups and their members. Any may be missing.
type Names struct {
	Groups [3]string
	Labels [3][]string
}

// noteSharedLabels tells of names that stand in several groups, since the user may mean one pool
// of members. Numbers are mostly indices, unless the groups are named alike, as person1 and person2 are.
func (s Settings) noteSharedLabels(names Names) {
	first := Words(names.Groups[0])
	namedAlike := s.Dummy == nil && len(first) > 0 && slices.Equal(first, Words(names.Groups[1])) && slices.Equal(first, Words(names.Groups[2]))
	var shared []string
	groups := map[string]int{}
	for _, label := range slices.Concat(names.Labels[:]...) {
		if namedAlike || strings.ContainsFunc(label, unicode.IsLetter) {
			if groups[label]++; groups[label] == 2 {
				shared = append(shared, label)
			}
		}
	}
	if shared != nil {
		s.Notef("the same names stand in several columns or groups (%s), and are taken as different members in each; so one name can be in several triples", List(shared))
	}
}

// InstanceOptions returns the options for the names and for the user's sense.
func (s Settings) InstanceOptions(names Names) []ap3cmcs.InstanceOption {
	s.noteSharedLabels(names)
	options := []ap3cmcs.InstanceOption{ap3cmcs.WithLabels(names.Labels[0], names.Labels[1], names.Labels[2])}
	if groups := names.Groups; groups != [3]string{} {
		options = append(options, ap3cmcs.WithGroupNames(cmp.Or(groups[0], "i"), cmp.Or(groups[1], "j"), cmp.Or(groups[2], "k")))
	}
	if s.Maximize {
		options = append(options, ap3cmcs.Maximize())
	}
	return options
}

// Dense returns the instance of a cube of costs with k fastest.
func (s Settings) Dense(sizes [3]int, costs []float64, names Names) (*ap3cmcs.Instance, error) {
	if s.Dummy == nil {
		return ap3cmcs.NewDense(sizes, costs, s.InstanceOptions(names)...)
	}
	return s.Sparse(sizes, func(yield func(ap3cmcs.Triple, float64) bool) {
		for at, cost := range costs {
			if !yield(ap3cmcs.Triple{at / sizes[2] / sizes[1], at / sizes[2] % sizes[1], at % sizes[2]}, cost) {
				return
			}
		}
	}, names)
}

// Pairwise returns the instance whose matrices IJ, IK and JK follow one another in costs.
func (s Settings) Pairwise(sizes [3]int, costs []float64, names Names) (*ap3cmcs.Instance, error) {
	if s.Dummy != nil {
		return nil, errors.New("--dummy needs costs of triples, and these are pairwise; to let members be left out, give --optional")
	}
	take := func(rows, columns int) [][]float64 {
		matrix := make([][]float64, rows)
		for row := range matrix {
			matrix[row], costs = costs[:columns], costs[columns:]
		}
		return matrix
	}
	return ap3cmcs.NewPairwise(take(sizes[0], sizes[1]), take(sizes[0], sizes[2]), take(sizes[1], sizes[2]), s.InstanceOptions(names)...)
}

// Sparse returns the instance of the listed triples. The sizes, the indices and
// the names are the file's, in which a dummy counts as a member.
func (s Settings) Sparse(sizes [3]int, entries iter.Seq2[ap3cmcs.Triple, float64], names Names) (*ap3cmcs.Instance, error) {
	if s.Dummy == nil {
		return ap3cmcs.NewSparse(sizes, entries, s.InstanceOptions(names)...)
	}
	var members [3][]int
	var kept [3]int
	for dim, size := range sizes {
		if size > ap3cmcs.MaxSparseSize+len(s.Dummy) {
			return nil, ap3cmcs.CheckSparseSizes(sizes, 0)
		}
		members[dim], names.Labels[dim] = s.withoutDummies(size, names.Labels[dim])
		kept[dim] = len(names.Labels[dim])
	}
	if kept == sizes {
		s.Notef("no label is the dummy %s", Quote(s.Dummy[0]))
	}
	return ap3cmcs.NewSparse(kept, func(yield func(ap3cmcs.Triple, float64) bool) {
		for triple, cost := range entries {
			if !yield(ap3cmcs.Triple{members[0][triple[0]], members[1][triple[1]], members[2][triple[2]]}, cost) {
				return
			}
		}
	}, append(s.InstanceOptions(names), ap3cmcs.WithRules(ap3cmcs.Rules{Optional: true}))...)
}

// withoutDummies returns the member that each of a file's indices stands for, and
// the members' labels. A group without labels gets the file's indices as labels.
func (s Settings) withoutDummies(size int, labels []string) (members []int, kept []string) {
	for index := range size {
		label := strconv.Itoa(index)
		if labels != nil {
			label = labels[index]
		}
		// A program that has only floats writes the dummy 0 as 0.0.
		if slices.ContainsFunc(s.Dummy, func(dummy string) bool { return dummy == label || sameNumber(dummy, label) }) {
			members = append(members, ap3cmcs.Nobody)
		} else {
			members, kept = append(members, len(kept)), append(kept, label)
		}
	}
	return members, kept
}

func sameNumber(a, b string) bool {
	x, err := strconv.ParseFloat(a, 64)
	if err != nil {
		return false
	}
	y, err := strconv.ParseFloat(b, 64)
	return err == nil && x == y
}
