// Package interrupted is how a result says that it was cut short: by a line of its
// caption that begins with "Interrupted: ". Charts, tables and exports look for that
// line because they take any table, even a user's own, and a caption is all that the
// public API lets a table say about itself. Only this package knows the wording.
package interrupted

import "strings"

const prefix = "Interrupted: "

// Mark makes a note or a title say so, once.
func Mark(text string) string { return prefix + strings.TrimPrefix(text, prefix) }

// Note returns the line of a caption that says so, or "" if there is none.
func Note(caption string) string {
	for line := range strings.SplitSeq(caption, "\n") {
		if strings.HasPrefix(line, prefix) {
			return line
		}
	}
	return ""
}

// Caption puts each note on a line. If the work was cut short and none says so, it adds one.
func Caption(cutShort bool, notes ...string) string {
	caption := strings.Join(notes, "\n")
	if !cutShort || Note(caption) != "" {
		return caption
	}
	return strings.TrimPrefix(caption+"\n"+Mark("this is how things stood, and is not final."), "\n")
}
