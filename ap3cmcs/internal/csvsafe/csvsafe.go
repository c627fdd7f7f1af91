// Package csvsafe keeps users' text from running as a formula in a spreadsheet.
package csvsafe

import "strings"

// Text returns a cell that a spreadsheet shows as text. Use it for labels and
// names, not for numbers: it also guards a leading minus.
func Text(cell string) string {
	trimmed := strings.TrimLeft(cell, " \t\r\n")
	if trimmed != "" && (strings.ContainsAny(trimmed[:1], "=+-@") || strings.ContainsAny(cell[:1], "\t\r\n")) {
		return "'" + cell
	}
	return cell
}
