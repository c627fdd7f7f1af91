package cmcs

import (
	"bytes"
	"math"
	"os"
	"reflect"
	"strings"
	"testing"
)

func downUp() Chain {
	return Chain{Components: []string{"down", "up"}, Success: Matrix{{2, 0}, {1, 1}}, Failure: Matrix{{0, 2}, {2, 0}}}
}

func versionOne(t *testing.T) string {
	t.Helper()
	content, err := os.ReadFile("testdata/config-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

func TestVersionOneOpensAndIsWrittenBackAlike(t *testing.T) {
	second := Chain{Components: []string{"down"}, Denominator: 100, Success: Matrix{{100}}, Failure: Matrix{{100}}}
	want := NewC(downUp(), second, 0.6).Named(`two, "phases" [1]`)
	utf16 := []byte{0xff, 0xfe}
	for _, char := range []byte(versionOne(t)) {
		utf16 = append(utf16, char, 0)
	}
	for _, text := range []string{versionOne(t), "\ufeff" + versionOne(t), string(utf16)} {
		if got, err := ReadConfig(strings.NewReader(text)); err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, %v", got, err)
		}
	}
	var written bytes.Buffer
	if err := WriteConfig(&written, want); err != nil || written.String() != versionOne(t) {
		t.Errorf("wrote %s, %v", &written, err)
	}
}

func TestZeroSurvivesARoundTripAndAGapTakesTheDefault(t *testing.T) {
	for _, want := range []Config{NewC(downUp(), downUp(), 0), NewB(downUp(), 0, "down")} {
		var file bytes.Buffer
		if err := WriteConfig(&file, want); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadConfig(&file); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, %v", got, err)
		}
	}
	got, err := ReadConfig(strings.NewReader(strings.Replace(versionOne(t), `"split": 0.6,`, "", 1)))
	if err != nil || got.Split != DefaultSplit {
		t.Errorf("got split %v, %v", got.Split, err)
	}
}

func TestBadFilesNameTheirFault(t *testing.T) {
	for _, c := range [][3]string{
		{`"version": 1`, `"version": 2`, "version 2"},
		{`"format": "ap3lab-config",`, ``, "not a configuration"},
		{`"split"`, `"spilt"`, "spilt"},
		{`0.6`, `1.5`, "split 1.5 is outside [0, 1]"},
		{`[1, 1]`, `[1, 2]`, "phase 1: success row 2 (up) sums to 3"},
		{`[1, 1]`, `[0.5, 0.5]`, "line 16"},
		{`[1, 1]`, `[1 1]`, "line 16"},
		{`"C"`, `"D"`, `unknown strategy "D"`},
	} {
		_, err := ReadConfig(strings.NewReader(strings.Replace(versionOne(t), c[0], c[1], 1)))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s: got %v, want %q", c[1], err, c[2])
		}
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	edited := func(edit func(*Chain)) Config {
		chain := downUp()
		edit(&chain)
		return NewA(chain)
	}
	for want, config := range map[string]Config{
		"failure row 1 (down) has a negative entry": edited(func(c *Chain) { c.Failure[0] = []int{3, -1} }),
		"success row 2 (up) has 1 entries":          edited(func(c *Chain) { c.Success[1] = []int{2} }),
		"the failure matrix has 1 rows":             edited(func(c *Chain) { c.Failure = c.Failure[:1] }),
		`"up" is listed twice`:                      edited(func(c *Chain) { c.Components[0] = "up" }),
		"no components":                             NewA(Chain{}),
		"split NaN":                                 NewC(downUp(), downUp(), math.NaN()),
		"threshold -1":                              NewB(downUp(), -1, "down"),
		"at least one climber":                      NewB(downUp(), 0.5),
		"only strategy C has a split":               NewA(downUp()).WithSplit(0.5),
		"only strategy B":                           NewA(downUp()).WithVND("down"),
	} {
		if err := config.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCopiesShareNothing(t *testing.T) {
	original := NewC(downUp(), downUp(), 0.8)
	original.WithSplit(0.1).Phases[0].Success[0][0] = 99
	if !reflect.DeepEqual(original, NewC(downUp(), downUp(), 0.8)) {
		t.Errorf("the original changed: %+v", original)
	}
}
