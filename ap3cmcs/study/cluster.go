package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"slices"
	"time"

	"github.com/ap3lab/ap3lab/ap3cmcs/study/internal/machine"
	"github.com/ap3lab/ap3lab/ap3cmcs/study/internal/runstore"
	"github.com/ap3lab/ap3lab/ap3cmcs/study/internal/slurm"
)

const (
	defaultTasks   = 100
	defaultRetries = 3
	// minTaskSeconds keeps a short batch from being all scheduling.
	minTaskSeconds = 2
	// closingWait is how long the last tasks get to exit before their program is removed.
	closingWait = 2 * time.Second
)

// A cluster runs a runner's batches as Slurm job arrays, one batch at a time.
type cluster struct {
	runner   *Runner
	options  Slurm
	commands slurm.Commands
	// turn is held while using the fields below.
	turn      chan struct{}
	slurm     *slurm.Cluster
	shipment  shipment
	admission admission
}

func newCluster(r *Runner, options Slurm) *cluster {
	return &cluster{
		runner: r, options: options, commands: slurm.Installed, turn: make(chan struct{}, 1),
		shipment: shipment{session: r.session, store: r.store}, admission: admission{log: r.log},
	}
}

func (c *cluster) maxTasks() int { return cmp.Or(c.options.Tasks, defaultTasks) }

// acquire takes the turn, and asks the controller about itself on first use.
func (c *cluster) acquire(ctx context.Context) (release func(), err error) {
	select {
	case c.turn <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	release = func() { <-c.turn }
	if c.slurm == nil {
		described, err := slurm.Describe(ctx, c.commands, c.options.Args)
		if err != nil {
			release()
			return nil, err
		}
		c.slurm = &described
	}
	return release, nil
}

// identity names the nodes that timed runs may land on.
func (c *cluster) identity(ctx context.Context) (string, error) {
	release, err := c.acquire(ctx)
	if err != nil {
		return "", err
	}
	defer release()
	partition := cmp.Or(c.options.Partition, os.Getenv("SBATCH_PARTITION"))
	return fmt.Sprintf("slurm %q %q %q %q %s", c.slurm.Name, partition, os.Getenv("SBATCH_CONSTRAINT"), c.options.Args, machine.Build()), nil
}

// run submits the tasks, and again those that a job array left unfinished.
func (c *cluster) run(ctx context.Context, b *batch, tasks []*task) error {
	for _, t := range tasks {
		if err := shippable(t.Job); err != nil {
			return t.describe(err)
		}
	}
	release, err := c.acquire(ctx)
	if err != nil {
		return err
	}
	defer release()
	for fruitless := 0; ; {
		before := len(tasks)
		var complaint string
		if tasks, complaint, err = c.round(ctx, b, tasks); err != nil || len(tasks) == 0 {
			return err
		}
		switch {
		case len(tasks) < before:
			fruitless = 0
		case complaint != "":
			fruitless++
		}
		if complaint == "" {
			continue // Slurm had no room for these.
		}
		if fruitless > max(0, cmp.Or(c.options.Retries, defaultRetries)) {
			return fmt.Errorf("%d runs are unfinished after %d Slurm submissions that finished none: %s", len(tasks), fruitless, complaint)
		}
		c.runner.log(fmt.Sprintf("Resubmitting %d runs that Slurm tasks left unfinished: %s", len(tasks), complaint))
		// A passing fault should not use up the retries at once.
		if err := sleep(ctx, time.Duration(fruitless*fruitless)*time.Second/2); err != nil {
			return err
		}
		if tasks = c.runner.collectAnew(ctx, b, tasks); len(tasks) == 0 {
			return nil
		}
	}
}

// round runs one job to its end, and says what went wrong if it left runs unfinished.
func (c *cluster) round(ctx context.Context, b *batch, tasks []*task) (left []*task, complaint string, err error) {
	shares := c.divide(tasks)
	dir, err := c.shipment.pack(ctx, shares)
	defer func() { _ = os.RemoveAll(dir) }()
	if err != nil {
		return tasks, "", fmt.Errorf("cannot write Slurm's files to the store: %w", err)
	}
	job := &slurm.Job{
		Cluster: *c.slurm, Name: "ap3lab-" + runstore.Unique().String()[:12],
		Dir: dir, Script: c.shipment.script(dir), Tasks: len(shares), Args: c.sbatchArgs(),
	}
	if err := c.admission.submit(ctx, job); err != nil {
		return c.abandon(ctx, b, tasks, job), "", err
	} else if job.Queued() == 0 {
		return tasks, "", nil
	}
	c.admission.leaving = nil
	w := newWatch(c.runner, job, shares)
	if tasks, err = w.await(ctx, b, tasks); err != nil {
		return c.abandon(ctx, b, tasks, job), "", err
	}
	if !w.over {
		c.admission.leaving = job
	}
	if slices.ContainsFunc(tasks, w.submitted) {
		complaint = w.complaint()
	}
	// A held task would stay in the queue for ever. A site may hold any task that fails.
	if complaint != "" || w.status.Held != "" {
		c.cancel(ctx, job)
	}
	return tasks, complaint, nil
}

// abandon cancels the job, and takes what it has finished.
func (c *cluster) abandon(ctx context.Context, b *batch, tasks []*task, job *slurm.Job) []*task {
	c.admission.leaving = nil
	c.cancel(ctx, job)
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience)
	defer cancel()
	return c.runner.collectAnew(grace, b, tasks)
}

func (c *cluster) cancel(ctx context.Context, job *slurm.Job) {
	if err := job.Cancel(); err != nil && (ctx.Err() != nil || job.Queued() > 0) {
		c.runner.log(fmt.Sprintf("Slurm jobs may still be running (%v). End them with: %s", err, job.CancelCommand()))
	}
}

// collectAnew takes from the store what other machines have added.
func (r *Runner) collectAnew(ctx context.Context, b *batch, tasks []*task) []*task {
	r.store.Expire()
	return r.collect(ctx, b, tasks, false)
}

// divide cuts tasks into shares of about equal budget, keeping their order.
func (c *cluster) divide(tasks []*task) (shares [][]*task) {
	var left float64
	for _, t := range tasks {
		left += t.Budget.Seconds()
	}
	count := min(c.admission.allow(c.maxTasks()), len(tasks))
	if c.options.Tasks == 0 {
		count = int(min(float64(count), math.Ceil(left/minTaskSeconds)))
	}
	for ; count > 1; count-- {
		size, taken := 1, tasks[0].Budget.Seconds()
		for ; len(tasks)-size >= count && taken+tasks[size].Budget.Seconds()/2 <= left/float64(count); size++ {
			taken += tasks[size].Budget.Seconds()
		}
		shares, tasks, left = append(shares, tasks[:size]), tasks[size:], left-taken
	}
	return append(shares, tasks)
}

func (c *cluster) sbatchArgs() []string {
	var args []string
	if c.options.Partition != "" {
		args = append(args, "--partition="+c.options.Partition)
	}
	if c.options.Account != "" {
		args = append(args, "--account="+c.options.Account)
	}
	if c.options.TimeLimit != 0 {
		args = append(args, fmt.Sprintf("--time=%.0f", math.Ceil(c.options.TimeLimit.Minutes())))
	}
	return slices.Concat(args, c.options.Args)
}

func (c *cluster) close() error {
	ctx, cancel := context.WithTimeout(context.Background(), closingWait)
	defer cancel()
	select {
	case c.turn <- struct{}{}:
		c.admission.drain(ctx)
		<-c.turn
	default:
	}
	return os.RemoveAll(c.runner.session.ScratchDir())
}
