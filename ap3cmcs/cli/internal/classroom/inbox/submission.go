package inbox

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
)

// Submission is all that one student handed in.
type Submission struct {
	// Student is unique in a class. So is FileName, its form for naming a file,
	// also where file names ignore case.
	Student, FileName string

	wanted Wanted
	owner  owner
	items  []item
}

// An item is an entry beside the other students'.
type item struct {
	*entry
	label label
}

// Choice is the notebook to mark.
type Choice struct {
	// Book is nil if there is none, and Fault then tells the student why.
	Book  *notebook.Notebook
	Fault error
	// Unreadable is set if the system failed to read a file that may be the one to mark.
	Unreadable error
	// Notes are for the student, and Skipped for the teacher.
	Notes   []string
	Skipped []Skip
}

// A candidate is one of a student's files.
type candidate struct {
	*entry
	in item
	// tried is set for a notebook and for a zip that did not open.
	tried       bool
	err         error
	resemblance int
}

// shown is the file's name as the student knows it.
func (c *candidate) shown() string {
	if c.entry == c.in.entry {
		return cmp.Or(c.in.label.original, c.name)
	}
	inner := strings.TrimPrefix(c.path, c.in.path+"/")
	if c.in.isDir {
		return inner
	}
	return c.in.label.original + "/" + inner
}

func (s *Submission) mayHoldNotebook() (found bool) {
	r := new(reader)
	for _, it := range s.items {
		r.walk(it.entry, func(file *entry, err error) { found = found || err != nil || file.isNotebook() })
	}
	return found
}

// Choose reads the student's notebooks, at any depth. It takes the last attempt
// that holds the assignment, and in it the notebook with the most answers.
func (s *Submission) Choose() Choice {
	var choice Choice
	var files []*candidate
	var best *candidate
	r := new(reader)
	for _, it := range s.items {
		r.walk(it.entry, func(file *entry, err error) {
			c := &candidate{entry: file, in: it, err: err, tried: err != nil || file.isNotebook()}
			if files = append(files, c); !c.tried {
				return
			}
			var book *notebook.Notebook
			if err == nil {
				book, c.err = r.notebook(file)
			}
			if c.err == nil {
				c.resemblance = s.wanted.Resemblance(book)
			}
			if best == nil || s.compare(c, best) > 0 {
				best, choice.Book = c, book
			}
		})
	}
	if best == nil {
		choice.Fault = whyNoNotebook(files)
	} else if choice.Notes = notes(best, files); best.err != nil {
		choice.Fault = fmt.Errorf("%s was not read: %w", best.shown(), best.err)
	}
	for _, c := range files {
		if err := cmp.Or(c.err, c.fault); isSystemFault(err) && (c.tried || choice.Book == nil) {
			choice.Unreadable = fmt.Errorf("%q was not read: %w", c.path, err)
		}
	}
	choice.Skipped = s.skipped(best, files)
	return choice
}

func (s *Submission) compare(a, b *candidate) int {
	by := func(good func(*candidate) bool) int {
		rank := map[bool]int{true: 1}
		return rank[good(a)] - rank[good(b)]
	}
	return cmp.Or(
		by(func(c *candidate) bool { return c.resemblance > 0 }),
		cmp.Compare(a.in.label.attempt, b.in.label.attempt),
		cmp.Compare(a.resemblance, b.resemblance),
		cmp.Compare(a.in.label.upload, b.in.label.upload),
		by(func(c *candidate) bool { return inLateBatch(c.in.entry) }),
		by(func(c *candidate) bool { return path.Base(c.shown()) == s.wanted.Name+".ipynb" }),
		// rerun leaves a copy there, which may be older than the student's last edit.
		by(func(c *candidate) bool { return path.Base(path.Dir(c.path)) != "out" }),
		// A damaged notebook is more likely the answer than one that is known not to be.
		by(func(c *candidate) bool { return c.err != nil }),
	)
}

func whyNoNotebook(files []*candidate) error {
	for _, c := range files {
		if err := c.obstacle(); err != nil {
			return fmt.Errorf("%s was not read: %w", c.shown(), err)
		}
	}
	own := slices.DeleteFunc(slices.Clone(files), func(c *candidate) bool { return c.in.label.extra != "" })
	switch {
	case len(own) == 1:
		return fmt.Errorf("%s is not a notebook", own[0].shown())
	case len(own) == 0 && len(files) > 0:
		return errors.New("no notebook was handed in, only " + files[0].in.label.extra)
	}
	return errors.New("no notebook was handed in")
}

// obstacle says why a notebook that may be behind a file is out of reach.
func (c *candidate) obstacle() error {
	if slices.Contains(otherArchives, c.ext()) && c.entry == c.in.entry {
		return errOtherArchive
	}
	return cmp.Or(c.err, c.fault)
}

func notes(best *candidate, files []*candidate) (notes []string) {
	attempts, rivals := map[string]bool{}, 0
	for _, c := range files {
		attempts[c.in.label.attempt] = true
		if c != best && c.tried && c.in.label.attempt == best.in.label.attempt {
			rivals++
		}
	}
	if best.in.label.late {
		notes = append(notes, best.in.label.site+" marks it as late.")
	}
	if len(attempts) > 1 {
		notes = append(notes, fmt.Sprintf("Of %d attempts, that of %s was marked.", len(attempts), best.in.label.attempt))
	}
	if rivals > 0 && best.err == nil {
		notes = append(notes, fmt.Sprintf("Of several notebooks, %s was marked.", best.shown()))
	}
	if i := slices.IndexFunc(files, func(c *candidate) bool { return c != best && c.err != nil }); i >= 0 {
		notes = append(notes, fmt.Sprintf("%s was not read: %v.", files[i].shown(), files[i].err))
	}
	return notes
}

// skipped lists all files but the best. The hundreds in a handout get one line.
func (s *Submission) skipped(best *candidate, files []*candidate) (skipped []Skip) {
	const maxListed = 5
	for _, it := range s.items {
		var telling, dull []Skip
		for _, c := range files {
			if c.in.entry != it.entry || c == best {
				continue
			}
			if skip := (Skip{c.path, c.whySkipped(best)}); c.resemblance > 0 || c.obstacle() != nil {
				telling = append(telling, skip)
			} else {
				dull = append(dull, skip)
			}
		}
		if len(dull) > maxListed {
			dull = []Skip{{it.path, fmt.Sprintf("%d files in it that are not this assignment", len(dull))}}
		}
		skipped = slices.Concat(skipped, telling, dull)
	}
	return skipped
}

func (c *candidate) whySkipped(best *candidate) string {
	switch {
	case c.obstacle() != nil:
		return c.obstacle().Error()
	case !c.tried:
		return cmp.Or(c.in.label.extra, "not a notebook")
	case c.resemblance == 0:
		return "not this assignment"
	case c.in.label.attempt != best.in.label.attempt:
		return "an earlier attempt"
	}
	return best.shown() + " was marked instead"
}
