// Package cmcs is Conditional Markov Chain Search for any minimisation problem.
//
// A search holds one [Solution] and applies one [Component] after another. The
// next component is drawn from a row of one of two matrices: Success if the
// last component lowered the cost, Failure if it did not. Every change is kept,
// and the best solution seen is returned.
//
// A [Config] names the components and holds the matrices. [Search] runs it
// within a [Budget], by one of Patel and Karapetyan's three strategies.
package cmcs
