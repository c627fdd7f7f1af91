package csvsafe

import "testing"

func TestOnlyFormulasAreGuarded(t *testing.T) {
	for cell, want := range map[string]string{
		"": "", " ": " ", "Room 1": "Room 1", "a=b": "a=b",
		"=1+1": "'=1+1", " @SUM(A1)": "' @SUM(A1)", "-2+3": "'-2+3", "+x": "'+x", "\tx": "'\tx",
	} {
		if got := Text(cell); got != want {
			t.Errorf("Text(%q) = %q, want %q", cell, got, want)
		}
	}
}
