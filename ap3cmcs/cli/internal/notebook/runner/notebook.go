package runner

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook"
	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/notebook/cell"
)

// Check finds, without running anything, what a session would refuse.
func Check(book *notebook.Notebook) error {
	if language := book.Language(); language != "" && language != "go" {
		return fmt.Errorf("the notebook is in %s, not Go", language)
	}
	for number, code := range book.CodeCells() {
		if _, err := cell.Parse(number, code.Source); err != nil {
			return err
		}
	}
	return nil
}

// RunAll replaces the notebook's outputs by running its cells up to the first
// that fails, unless that is tagged to. It calls starting, if not nil, before each.
func (s *Session) RunAll(ctx context.Context, book *notebook.Notebook, timeout time.Duration, starting func(number int)) error {
	book.ClearOutputs()
	for number, code := range book.CodeCells() {
		if starting != nil {
			starting(number)
		}
		before := s.state.declarations
		result, err := s.Run(ctx, Request{Number: number, Source: code.Source, Timeout: timeout})
		if err != nil {
			return fmt.Errorf("cell %d: %w", number, err)
		}
		code.Count, code.Outputs = number, result.Outputs
		if code.HasTag(notebook.MayFailTag) && (result.Status == NotCompiled || result.Status == Failed && !result.Killed) {
			if err := s.keepIfHarmless(ctx, before, number, timeout); err != nil {
				return fmt.Errorf("cell %d: %w", number, err)
			}
			continue
		}
		if result.Err != nil && result.Err.Cell != number {
			return fmt.Errorf("%w (while running cell %d)", result.Err, number)
		}
		if result.Err != nil {
			return result.Err
		}
	}
	return nil
}

// keepIfHarmless goes back to the earlier declarations if a failed cell's would fail
// every later cell too, as a variable does whose initialiser panics.
func (s *Session) keepIfHarmless(ctx context.Context, earlier cell.Declarations, number int, timeout time.Duration) error {
	empty, err := s.Run(ctx, Request{Number: number, Source: "func main() {}", Timeout: timeout})
	if empty.Err != nil {
		s.state.declarations = earlier
	}
	return cmp.Or(ctx.Err(), err)
}
