// Package tune searches for a good CMCS configuration, for AP3 or for any
// problem that [study.FromProblem] describes.
//
// [Configure] takes a [Plan], whose zero value is a ten-second search for a
// three-component Strategy C from the paper's pool. The default method, [Racing],
// tries many candidates on short runs and gives ever longer runs to the few that
// keep up. [Paper] is Patel and Karapetyan's population method.
//
// Every run goes through the store of package study, so repeating a call gives
// the same answer at once, and a search that was killed goes on where it was.
package tune
