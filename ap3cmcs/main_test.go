package ap3cmcs

import (
	"flag"
	"log"
	"os"
	"testing"
)

// The property tests are seeded. Pass -rapid.seed=0 to explore other cases.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	os.Exit(m.Run())
}
