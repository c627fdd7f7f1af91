package ap3file_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file"
)

var anyCost = rapid.OneOf(
	rapid.Map(rapid.IntRange(0, 5), func(n int) float64 { return float64(n) }),
	rapid.Map(rapid.IntRange(-99999, 99999), func(n int) float64 { return float64(n) / 1000 }),
	rapid.Float64Range(-1e30, 1e30),
	rapid.Just(math.NaN()),
)

func drawInstance(t *rapid.T, options func(sizes [3]int) []ap3cmcs.InstanceOption) *ap3cmcs.Instance {
	sizes := [3]int(rapid.SliceOfN(rapid.IntRange(1, 5), 3, 3).Draw(t, "sizes"))
	costs := rapid.SampledFrom([]*rapid.Generator[float64]{anyCost, rapid.SampledFrom([]float64{0, 1, 2, 3, 4})}).Draw(t, "kind")
	matrix := func(rows, columns int) [][]float64 {
		return rapid.SliceOfN(rapid.SliceOfN(costs, columns, columns), rows, rows).Draw(t, "costs")
	}
	var instance *ap3cmcs.Instance
	var err error
	if rapid.Bool().Draw(t, "pairwise") {
		instance, err = ap3cmcs.NewPairwise(matrix(sizes[0], sizes[1]), matrix(sizes[0], sizes[2]), matrix(sizes[1], sizes[2]), options(sizes)...)
	} else {
		instance, err = ap3cmcs.NewDense(sizes, matrix(1, sizes[0]*sizes[1]*sizes[2])[0], options(sizes)...)
	}
	if err != nil {
		t.Fatal(err)
	}
	return instance
}

func readBack(t *rapid.T, instance *ap3cmcs.Instance, format ap3file.Format) *ap3cmcs.Instance {
	var file bytes.Buffer
	if err := ap3file.Write(&file, instance, format); err != nil {
		t.Fatal(err)
	}
	t.Logf("%s", &file)
	back, err := ap3file.Read(iotest.HalfReader(&file), ap3file.Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkCosts(t, back, instance.Sizes(), instance.Cost)
	return back
}

func tableFormat(instance *ap3cmcs.Instance) ap3file.Format {
	if instance.IsPairwise() {
		return ap3file.Pairs
	}
	return ap3file.Triples
}

func TestWhatIsWrittenReadsBackWithoutOptions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		instance := drawInstance(t, func([3]int) []ap3cmcs.InstanceOption { return nil })
		readBack(t, instance, rapid.SampledFrom([]ap3file.Format{"", ap3file.Box, ap3file.NPY, ap3file.Triples, tableFormat(instance)}).Draw(t, "format"))
	})
}

func TestTablesKeepAwkwardLabels(t *testing.T) {
	awkward := []string{"=1+1", "-5", "@x", "</script>", `say "hi"`, "a,b", "a;b;c", "two\nlines", "a\tb", "NA", "1.50", "日本", "#7", "# 8", "x y", "-", "i"}
	rapid.Check(t, func(t *rapid.T) {
		instance := drawInstance(t, func(sizes [3]int) []ap3cmcs.InstanceOption {
			labels := func(dim int) []string { return rapid.Permutation(awkward).Draw(t, "labels")[:sizes[dim]] }
			return []ap3cmcs.InstanceOption{ap3cmcs.WithLabels(labels(0), labels(1), labels(2))}
		})
		back := readBack(t, instance, tableFormat(instance))
		for dim := range 3 {
			if got, want := labelsOf(back, dim), labelsOf(instance, dim); !slices.Equal(got, want) {
				t.Fatalf("labels are %q, want %q", got, want)
			}
		}
	})
}

func TestTheNameChoosesTheLayout(t *testing.T) {
	for _, family := range ap3cmcs.Families() {
		for _, size := range []int{1, 2, 3, 4, 14} {
			instance, err := ap3cmcs.Generate(family, size, 7)
			if err != nil {
				t.Fatal(err)
			}
			for name, start := range map[string]string{"a.txt": "", "a.CSV": "i,j,k", "a.tsv": "i\tj", "a.npy": "\x93NUMPY", "a.bin": "\x03\x00", "a.csv.gz": "\x1f\x8b"} {
				path := filepath.Join(t.TempDir(), name)
				if err := ap3file.WriteFile(path, instance); err != nil {
					t.Fatal(err)
				}
				if data, _ := os.ReadFile(path); !bytes.HasPrefix(data, []byte(start)) {
					t.Errorf("%s starts with %.10q", name, data)
				}
				back, err := ap3file.ReadFile(path, ap3file.Options{})
				if err != nil {
					t.Fatal(family, size, err)
				}
				checkCosts(t, back, instance.Sizes(), instance.Cost)
			}
		}
	}
}

func TestAFailedWriteKeepsTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "costs.bin")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	checkRefused(t, nil, ap3file.WriteFile(path, mustRead(t, cleanPlan, ap3file.Options{})), "equal sizes")
	checkRefused(t, nil, ap3file.WriteFile(path, mustRead(t, "0.5", ap3file.Options{})), "0.5")
	if data, _ := os.ReadFile(path); string(data) != "old" {
		t.Errorf("the file now holds %q", data)
	}
}
