// Package study runs configurations over instances and seeds, and says which is better.
//
// [Compare] runs a [Plan] and returns [Results], whose methods give tables and
// curves. [Runner] runs any batch of jobs, for configurators.
//
// Every run is kept on disk under a key made of all that decides its result, so
// repeating a study is instant, changing it runs only what changed, and an
// interrupted one resumes. [Options] chooses the store, the workers, or Slurm.
//
// Each run uses one thread. With a work budget, results are the same at any
// worker count, after a resume and on Slurm.
package study
