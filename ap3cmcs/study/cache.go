package study

import (
	"slices"
	"sync"

	"github.com/ap3lab/ap3lab/ap3cmcs"
)

const (
	// cacheBytes leaves room for the collector to double it within 500 MB.
	cacheBytes = 160 << 20
	// bytesPerEntry allows for a cube's costs and the solver's copies of them.
	bytesPerEntry = 24
)

// generated is shared by every study of the process, so that their sum is bounded.
var generated = instanceCache{limit: cacheBytes}

// An instanceCache keeps the most recently used instances.
type instanceCache struct {
	limit float64
	mutex sync.Mutex
	// entries runs from the least to the most recently used.
	entries []cacheEntry
}

type cacheEntry struct {
	spec     ap3cmcs.Spec
	generate func() (*ap3cmcs.Instance, error)
}

func (c *instanceCache) get(spec ap3cmcs.Spec) (*ap3cmcs.Instance, error) {
	return c.touch(spec).generate()
}

func (c *instanceCache) touch(spec ap3cmcs.Spec) cacheEntry {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	entry := cacheEntry{spec, sync.OnceValues(spec.Generate)}
	if at := slices.IndexFunc(c.entries, func(e cacheEntry) bool { return e.spec == spec }); at >= 0 {
		entry = c.entries[at]
		c.entries = slices.Delete(c.entries, at, at+1)
	}
	first, used := len(c.entries), footprint(spec)
	for first > 0 && used+footprint(c.entries[first-1].spec) <= c.limit {
		first--
		used += footprint(c.entries[first].spec)
	}
	c.entries = append(slices.Delete(c.entries, 0, first), entry)
	return entry
}

func footprint(spec ap3cmcs.Spec) float64 {
	const overhead = 64 << 10
	size := float64(spec.Size)
	return overhead + bytesPerEntry*size*size*size
}
