package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
	"github.com/ap3lab/ap3lab/datasets"
)

func TestGeneratePrintsTheKnownWeights(t *testing.T) {
	got := runCommand(t, "", "generate", "random", "--size", "2", "--seed", "1")
	if !strings.HasPrefix(got.stdout, "3\n2 2 2\n66 20\n91 36\n62 ") {
		t.Errorf("got %+v", got)
	}
}

func TestAGeneratedFileHoldsTheTestInstance(t *testing.T) {
	spec := ap3cmcs.Spec{Family: ap3cmcs.Clique, Size: 40, Seed: 2040001}
	best, _ := datasets.BestKnown(spec)
	for _, name := range []string{"a.txt", "a.csv", "a.npy", "a.txt.gz"} {
		path := filepath.Join(t.TempDir(), name)
		if got := runCommand(t, "", "generate", "clique", "--size", "40", "--seed", "2040001", "-o", path); got != (outcome{}) {
			t.Fatalf("got %+v", got)
		}
		instance, err := ap3file.ReadFile(path, ap3file.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if cost, err := instance.Evaluate(best.Triples); err != nil || cost != best.Cost {
			t.Errorf("%s: the best-known solution costs %v, not %v: %v", name, cost, best.Cost, err)
		}
	}
}

func TestGenerateRefusesBadRequests(t *testing.T) {
	for cause, args := range map[string][]string{
		"one family":   {"--size", "3"},
		"--size":       {"random"},
		"cubic":        {"cubic", "--size", "3"},
		"at least one": {"random", "--size", "0"},
		"512":          {"random", "--size", "513"},
		"2000":         {"clique", "--size", "2001"},
		"write text":   {"clique", "--size", "513", "--format", "npy"},
		"are a cube":   {"random", "--size", "3", "--format", "pairs"},
	} {
		checkFailsInOneLine(t, runCommand(t, "", append([]string{"generate"}, args...)...), cause)
	}
}
