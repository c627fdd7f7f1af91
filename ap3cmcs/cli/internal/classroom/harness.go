package classroom

import (
	"fmt"
	"maps"

	"github.com/ap3lab/ap3lab/ap3cmcs/cli/internal/classroom/splice"
)

// checkFunction is what a check's main is renamed to.
const checkFunction = "ap3labCheck"

// harnessSource wraps a check. An exit status of 0 proves nothing, since any code
// may call os.Exit: only the file written after the check has returned does.
// Variables start in order of name, so the watch on memory starts first.
const harnessSource = `import (
	ap3labMetrics "runtime/metrics"
	ap3labOS "os"
	ap3labTime "time"
)

var A0ap3labWatch = func() bool {
	go func() {
		used := []ap3labMetrics.Sample{{Name: "/memory/classes/total:bytes"}}
		for range ap3labTime.Tick(20 * ap3labTime.Millisecond) {
			if ap3labMetrics.Read(used); used[0].Value.Uint64()>>20 > %[2]d {
				ap3labOS.Stderr.WriteString("\nfatal error: stopped for using more than %[2]d MB of memory\n")
				ap3labOS.Exit(1)
			}
		}
	}()
	return true
}()

func main() {
	` + checkFunction + `()
	if err := ap3labOS.WriteFile(%[1]q, nil, 0o600); err != nil {
		ap3labOS.Stderr.WriteString("\nfatal error: the pass could not be recorded: " + err.Error() + "\n")
		ap3labOS.Exit(2)
	}
}`

// harness returns the main that runs a check and then creates the file proof.
func harness(proof string, megabytes int) *splice.Code {
	_, code, err := parseCode(0, fmt.Sprintf(harnessSource, proof, megabytes))
	if err != nil {
		panic(err)
	}
	return code
}

func harnessNames() splice.Names {
	code := harness("", 0)
	names := code.Uses()
	maps.Copy(names, code.Declares())
	return names
}
