package main

import (
	"bufio"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/ap3lab/ap3lab/ap3cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
	"github.com/ap3lab/ap3lab/ap3cmcs/study"
)

//go:embed irace.R
var iraceScript []byte

const (
	chainSize = 3
	// chainParameters are three components, three success rows and three failure rows.
	chainParameters = 3 * chainSize
	iraceSeeds      = 50_000_000
)

// irace runs irace in R, and makes the runs that it asks for.
func (e experiment) irace(ctx context.Context, seed uint64, shortening int) (_ cmcs.Config, err error) {
	dir, err := os.MkdirTemp("", "irace")
	if err != nil {
		return cmcs.Config{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	script := filepath.Join(dir, "irace.R")
	if err := os.WriteFile(script, iraceScript, 0o666); err != nil {
		return cmcs.Config{}, err
	}
	// irace has no validation step, and does best with a fresh instance for each task.
	cases := study.Generated(ap3cmcs.PaperFamilies(), []int{40, 70, 100}, 10, iraceSeeds)
	length := e.run.Scaled(1 / float64(shortening))
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	r := exec.CommandContext(ctx, "Rscript", script, fmt.Sprint(seed), fmt.Sprint(e.total.Work/length.Work), fmt.Sprint(len(cases)),
		namesOf(cmcs.Mutation), namesOf(cmcs.Climber))
	r.Dir, r.Stderr = dir, os.Stderr
	answers, inErr := r.StdinPipe()
	requests, outErr := r.StdoutPipe()
	if err := errors.Join(inErr, outErr, r.Start()); err != nil {
		return cmcs.Config{}, err
	}
	best, err := e.serve(ctx, requests, answers, cases, length)
	if err != nil {
		cancel()
	}
	return best, errors.Join(err, r.Wait())
}

func namesOf(kind cmcs.Kind) string {
	pool := slices.DeleteFunc(ap3cmcs.PaperPool(), func(c ap3cmcs.Component) bool { return c.Kind != kind })
	return strings.Join(pool.Names(), ",")
}

// serve answers the script's lines: RUN queues a job, GO asks for the costs of
// those queued, and BEST gives the result.
func (e experiment) serve(ctx context.Context, requests io.Reader, answers io.Writer, cases study.Cases, length cmcs.Budget) (_ cmcs.Config, err error) {
	runner, err := study.NewRunner(e.options)
	if err != nil {
		return cmcs.Config{}, err
	}
	defer func() { err = errors.Join(err, runner.Close()) }()
	var jobs []study.Job
	runs := 0
	lines := bufio.NewScanner(requests)
	for lines.Scan() {
		switch verb, rest, _ := strings.Cut(lines.Text(), " "); verb {
		case "RUN":
			job, err := decodeJob(strings.Fields(rest), cases)
			if job.Budget = length; err != nil {
				return cmcs.Config{}, err
			}
			jobs = append(jobs, job)
		case "GO":
			outcomes, err := runner.Run(ctx, jobs)
			if err != nil {
				return cmcs.Config{}, err
			}
			for _, outcome := range outcomes {
				fmt.Fprintln(answers, outcome.Cost)
			}
			jobs, runs = nil, runs+len(jobs)
		case "BEST":
			fmt.Fprintf(os.Stderr, "irace chose %s after %d runs of %v.\n", rest, runs, length)
			return decodeConfig(strings.Fields(rest))
		}
	}
	return cmcs.Config{}, errors.Join(errors.New("irace ended without a result"), lines.Err())
}

// decodeJob reads an instance's number from 1, a seed and a configuration.
func decodeJob(fields []string, cases study.Cases) (study.Job, error) {
	if len(fields) < 2 {
		return study.Job{}, fmt.Errorf("the request %q is too short", fields)
	}
	instance, instanceErr := strconv.Atoi(fields[0])
	seed, seedErr := strconv.ParseUint(fields[1], 10, 64)
	config, configErr := decodeConfig(fields[2:])
	if err := errors.Join(instanceErr, seedErr, configErr); err != nil {
		return study.Job{}, err
	}
	return study.Job{Config: config, Case: cases[instance-1], Seed: seed}, nil
}

// decodeConfig reads irace's parameters in order. A row is written as in "r102".
func decodeConfig(values []string) (cmcs.Config, error) {
	if len(values) != 2*chainParameters {
		return cmcs.Config{}, fmt.Errorf("%q are not the parameters of two chains", values)
	}
	var chains []cmcs.Chain
	for chain := range slices.Chunk(values, chainParameters) {
		var rows cmcs.Matrix
		for _, text := range chain[chainSize:] {
			var row []int
			for _, digit := range strings.TrimPrefix(text, "r") {
				row = append(row, int(digit-'0'))
			}
			rows = append(rows, row)
		}
		chains = append(chains, cmcs.Chain{Components: chain[:chainSize], Success: rows[:chainSize], Failure: rows[chainSize:]})
	}
	config := cmcs.NewC(chains[0], chains[1], cmcs.DefaultSplit)
	return config, config.Validate()
}
