package input

import (
	"slices"
	"strings"
	"unicode"
)

// Words returns the lower-case words of a name, without a unit in brackets.
func Words(name string) []string {
	if at := strings.IndexAny(name, "(["); at > 0 {
		name = name[:at]
	}
	var spaced strings.Builder
	previous := ' '
	for _, letter := range name {
		if unicode.IsLower(previous) && unicode.IsUpper(letter) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(letter))
		previous = letter
	}
	return strings.FieldsFunc(spaced.String(), func(r rune) bool { return !unicode.IsLetter(r) })
}

// Mentions reports whether one of a name's words is in the vocabulary.
func Mentions(name string, vocabulary []string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return slices.Contains(vocabulary, word) })
}
