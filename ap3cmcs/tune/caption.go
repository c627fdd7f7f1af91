package tune

import "github.com/ap3lab/ap3lab/ap3cmcs/internal/interrupted"

// Caption says if the search was interrupted. show.Table puts it under the table.
func (r *Result) Caption() string { return interrupted.Caption(r.Interrupted) }

// Caption is that of the [Result].
func (c Candidates) Caption() string { return interrupted.Caption(len(c) > 0 && c[0].interrupted) }

// Caption is that of the [Result].
func (h History) Caption() string { return interrupted.Caption(len(h) > 0 && h[0].interrupted) }

// Caption is that of the [Result].
func (s Subsets) Caption() string { return interrupted.Caption(len(s) > 0 && s[0].interrupted) }
