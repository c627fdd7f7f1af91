// polishing is the phase of a step of Strategy B's climbers.
const polishing = 2;

// A Player steps through the run of a design. It holds a few windows of steps, and asks the engine for others.
class Player {
  constructor(ask, windowSize) {
    Object.assign(this, {ask, windowSize, diagram: new Diagram(), position: 1, windows: new Map()});
    this.fetch = coalesced(() => this.fetchMissing());
    const jump = target => () => {
      this.play(false);
      this.go(target());
    };
    $("back").onclick = jump(() => this.position - 1);
    $("step").onclick = jump(() => this.position + 1);
    $("next-best").onclick = jump(() => this.nextRecord()?.step ?? this.position);
    $("position").oninput = jump(() => +$("position").value);
    $("play").onclick = () => this.play(!this.timer);
    $("speed").onchange = () => this.timer && this.play(true);
    new ResizeObserver(() => {
      if (!this.run) return;
      this.moveCursor = drawHistory(this.run, this.design);
      this.show();
    }).observe($("history"));
  }

  open(design) {
    this.wanted = design;
    $("watch").ariaBusy = true;
    this.fetch();
  }

  windowOf(position) { return position - position % this.windowSize; }
  stepAt(position) { return this.windows.get(this.windowOf(position))?.[position % this.windowSize]; }
  nextRecord() { return this.run.records.find(record => record.step > this.position); }

  async fetchMissing() {
    const design = this.wanted, isNew = design != this.design;
    const needed = [this.position, this.position + this.windowSize / 2].find(position => position <= this.run?.last && !this.stepAt(position));
    if (!isNew && needed === undefined) return;
    const from = isNew ? 0 : this.windowOf(needed), run = await this.ask({ask: "watch", design, from});
    if (isNew) this.begin(design, run);
    if (this.windows.size > 8) this.windows = new Map([...this.windows].filter(([start]) => start == this.windowOf(this.position)));
    this.windows.set(from, run.steps);
    if (from == this.windowOf(this.position)) this.show();
  }

  begin(design, run) {
    Object.assign(this, {design, run, windows: new Map(), position: Math.min(1, run.last), moveCursor: drawHistory(run, design)});
    $("position").max = run.last;
    $("proven").hidden = !run.optimal;
    $("watch").ariaBusy = design != this.wanted;
    setText("final-cost", grouped(run.cost));
    setText("jump-watch", "ends at " + grouped(run.cost));
  }

  go(position) {
    this.position = clamp(position, 0, this.run.last);
    this.show();
    this.fetch();
  }

  play(playing) {
    clearInterval(this.timer);
    this.timer = playing && setInterval(() => {
      if (this.position == this.run.last) this.play(false);
      else if (this.stepAt(this.position) && !document.hidden) this.go(this.position + 1);
    }, 1000 / $("speed").value);
    setText("play", playing ? "Pause" : "Play");
    $("story").ariaLive = playing ? "off" : "polite";
    if (playing && this.position == this.run.last) this.go(0);
  }

  show() {
    const {position, run, design: {config}} = this, step = this.stepAt(position);
    $("position").value = position;
    setText("position-value", `step ${grouped(position)} of ${grouped(run.last)}`);
    $("back").ariaDisabled = position == 0;
    $("step").ariaDisabled = position == run.last;
    $("next-best").ariaDisabled = !this.nextRecord();
    if (!step) return;
    const outcome = step.cost < step.before ? "success" : "failure", polishes = step.phase == polishing, phase = polishes ? 0 : step.phase;
    this.diagram.draw(config.phases[phase]);
    this.diagram.mark(polishes ? -1 : step.component, outcome, step.next, this.timer ? 0.9 / $("speed").value : 0.5);
    $("polishers").replaceChildren(...(config.vnd ?? []).map((name, at) => html("span", {class: polishes && at == step.component && "active"}, name)));
    setText("chain-name", strategies[config.strategy].parts[phase]);
    setText("cost", grouped(step.cost));
    setText("best", grouped(step.best));
    drawSolution(step.triples, Math.min(run.records[0].cost, 4 * run.cost) / step.triples.length);
    this.moveCursor(step);
    $("story").className = position ? outcome : "";
    $("story").replaceChildren(...position ? this.story(step, outcome) : [`The search starts from a random solution, which costs ${grouped(step.cost)}.`]);
  }

  story(step, outcome) {
    const {config} = this.design, chain = config.phases[step.phase], names = chain?.components ?? config.vnd;
    const change = step.cost == step.before ? `left the cost at ${grouped(step.cost)}`
      : `${outcome == "success" ? "lowered" : "raised"} the cost from ${grouped(step.before)} to ${grouped(step.cost)}`;
    const told = [chain ? "" : "Polishing a copy, ", html("b", {}, names[step.component]), ` ${change}: a `, html("em", {}, outcome), ". "];
    if (this.position == this.run.last) return [...told, this.run.optimal ? "The best solution is proven optimal." : "The work is spent."];
    if (step.next >= 0) return [...told, "The chain draws ", html("b", {}, names[step.next]), `, a ${percent(chain[outcome][step.component][step.next] / chain.denominator)} chance.`];
    return config.strategy == "C" ? [...told, "The second chain takes over from the best solution."] : told;
  }
}
