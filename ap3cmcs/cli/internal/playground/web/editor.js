const strategies = {
  A: {parts: ["Chain"], does: "One chain picks each component by whether the last one lowered the cost."},
  B: {parts: ["Chain", "Polish"], share: "threshold", does: "Past the threshold, climbers polish each new best solution of the chain."},
  C: {parts: ["First chain", "Second chain"], share: "split", does: "At the split, a second chain takes over from the best solution so far."},
};

// An Editor shows a design as a form, and calls changed after each edit, with whether it
// is part of a drag. Every edit can be undone.
class Editor {
  constructor(catalogue, changed) {
    Object.assign(this, {catalogue, changed, memory: new Memory()});
    Object.assign(this, this.memory.state);
    $("family").append(...catalogue.families.map(family => new Option(family)));
    $("family").onchange = this.edit(({value}) => this.design.instance.family = value);
    $("work").onchange = this.edit(({value}) => this.design.work = +value);
    this.wholeField("size", ...catalogue.sizes, size => this.design.instance.size = size);
    this.wholeField("seed", 0, catalogue.maxSeed, seed => this.design.instance.seed = seed);
    this.wholeField("search-seed", 0, catalogue.maxSeed, seed => this.design.searchSeed = seed);
    // "change" alone misses a number that is typed back after a button has applied another.
    $("design").addEventListener("change", () => this.commit());
    $("design").addEventListener("focusout", () => this.commit());
    $("design").addEventListener("keydown", ({key}) => key == "Enter" && this.commit());
    $("design").addEventListener("input", ({target}) => target.typedAtStep = this.memory.at);
    $("preset").onchange = this.edit(({value}) => this.startFrom(this.startingPoints().get(value)), true);
    $("strategy").onchange = this.edit(({value}) => this.setStrategy(value), true);
    $("share").oninput = this.edit(({value}) => this.design.config[this.strategy.share] = +value);
    $("share").onchange = () => this.dragging = false;
    $("parts").onchange = ({target}) => {
      this.part = +target.value;
      this.build();
    };
    onPress("undo", () => this.travel(-1));
    onPress("redo", () => this.travel(1));
    addEventListener("keydown", event => {
      // On a keyboard without Latin letters, the key's place decides.
      const letter = (/^[a-z]$/i.test(event.key) ? event.key : event.code.replace("Key", "")).toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || letter != "z" && (letter != "y" || event.metaKey)) return;
      event.preventDefault();
      this.travel(letter == "y" || event.shiftKey ? 1 : -1);
    });
  }

  get strategy() { return strategies[this.design.config.strategy]; }
  // chain is undefined while Strategy B's climbers are edited.
  get chain() { return this.design.config.phases[this.part]; }

  // A draft is a configuration and its spare: what the other strategies need, so that a
  // look at one of them loses nothing.
  get draft() { return this.design && {config: this.design.config, spare: this.spare}; }

  freshDraft(config) {
    const {split, threshold, vnd} = this.catalogue;
    return {config, spare: {split, threshold, vnd}};
  }

  // A link holds no spare, so it gets that of the latest draft with its configuration.
  open({config, ...setting}) {
    const known = [...this.memory.drafts, this.draft].findLast(draft => draft && essence(draft.config) == essence(config));
    this.startFrom(known ?? this.freshDraft(config));
    Object.assign(this.design, structuredClone(setting));
    this.remember();
    this.takeBack(this.numberFields());
    this.build();
  }

  // startFrom first keeps the student's own work.
  startFrom(draft) {
    if (this.draft && alike(this.draft, draft)) return;
    this.memory.drafts = structuredClone(this.ownDrafts());
    const {config, spare} = structuredClone(draft);
    Object.assign(this, {design: {...this.design, config}, spare, part: 0});
  }

  shippedDrafts() { return this.catalogue.shipped.map(config => this.freshDraft(config)); }

  // ownDrafts are the kept ones, oldest first, and the one on the screen if it is new.
  ownDrafts() {
    const {drafts} = this.memory;
    return !this.draft || [...drafts, ...this.shippedDrafts()].some(draft => alike(draft, this.draft)) ? drafts : [...drafts, this.draft];
  }

  startingPoints() {
    const own = this.ownDrafts().map((draft, at) => [at ? `your own ${at + 1}` : "your own", draft]);
    return new Map([...own, ...this.shippedDrafts().map(draft => [draft.config.name, draft])]);
  }

  // remember makes a step of the edit, if it changed anything. A whole drag is one step.
  remember(dragging = false) {
    const {design, spare, part} = this, last = this.memory.state;
    if (JSON.stringify([design, spare]) == JSON.stringify([last?.design, last?.spare])) return;
    this.memory.record({design, spare, part}, dragging && this.dragging);
    this.dragging = dragging;
  }

  // travel undoes or redoes a step. A number that was refused is undone in its turn.
  travel(steps) {
    this.commit();
    const refusedLast = this.numberFields().filter(field => !field.validity.valid && field.typedAtStep >= this.memory.at);
    if (steps < 0 && refusedLast.length) return this.takeBack(refusedLast);
    if (!this.memory.canMove(steps)) return;
    const undone = this.memory.state;
    this.memory.move(steps);
    Object.assign(this, this.memory.state, {dragging: false});
    // The part on show is the one that changes.
    if (steps < 0 && undone.part < this.strategy.parts.length) this.part = undone.part;
    this.build();
    this.changed(false);
  }

  // edit returns a listener. reshapes says that the form needs other fields afterwards.
  edit(apply, reshapes = false) {
    return ({target, type}) => {
      // A number that is still being typed comes first, and applying it refills the form.
      const {value, valueAsNumber} = target;
      if (type != "commit") this.commit();
      apply({value, valueAsNumber});
      this.remember(type == "input");
      if (reshapes) this.build();
      else this.fill();
      this.changed(type == "input");
    };
  }

  // number returns a number field's listener for "commit".
  number(set) { return this.edit(({valueAsNumber}) => set(valueAsNumber)); }

  wholeField(id, min, max, set) { filled($(id), {min, max, required: true, commit: this.number(set)}, []); }
  numberFields() { return [...$("design").querySelectorAll("[type=number]")]; }

  // problem says what is wrong with the numbers on the screen, if anything.
  problem() {
    const field = this.numberFields().find(({validity}) => !validity.valid);
    return field ? `${field.labels[0]?.textContent.trim() ?? "An entry"} must be a whole number from ${field.min} to ${grouped(field.max)}.` : "";
  }

  // commit applies the numbers that differ from the design's, and returns the problem.
  // One out of range stays in its field, unapplied.
  commit() {
    const typed = this.numberFields().filter(field => field.validity.valid && field.value != field.defaultValue).map(field => [field, field.value]);
    for (const [field, value] of typed) Object.assign(field, {value}).dispatchEvent(new Event("commit"));
    setText("problem", this.problem());
    return this.problem();
  }

  takeBack(fields) {
    for (const field of fields) field.value = field.defaultValue;
    setText("problem", this.problem());
  }

  setStrategy(strategy) {
    const {format, version, phases: [first, second], ...rest} = this.design.config;
    const {split, threshold, vnd} = Object.assign(this.spare, rest, second && {second});
    const own = {A: {}, B: {threshold, vnd}, C: {split, phases: [first, this.spare.second ?? structuredClone(first)]}};
    this.design.config = {format, version, strategy, phases: [first], ...own[strategy]};
    this.part = 0;
  }

  build() {
    const focused = document.activeElement?.id, {parts} = this.strategy;
    const names = this.chain?.components ?? this.design.config.vnd;
    const offered = this.catalogue.components.filter(({name, kind}) => this.chain || kind == "climber" || names.includes(name));
    const unused = offered.find(({name}) => !names.includes(name));
    $("parts").replaceChildren(...parts.map((name, at) => html("label", {},
      html("input", {id: "part-" + at, type: "radio", name: "part", value: at, checked: at == this.part}), html("span", {}, name))));
    $("components").replaceChildren(...names.map((_, at) => this.componentRow(names, at, offered)), html("button", {
      id: "add", class: "quiet", disabled: names.length >= this.catalogue.maxComponents,
      click: this.edit(() => this.chain ? addComponent(this.chain, unused.name) : names.push(unused.name), true),
    }, "+ Add a component"));
    $("matrices").replaceChildren(...this.chain ? this.matrices() : [html("p", {class: "hint"}, "They are tried in order, from the first again after each success.")]);
    this.fill();
    if (focused) [$(focused), $("add"), $("component-0")].find(element => element && !element.disabled).focus({preventScroll: true});
  }

  componentRow(names, at, offered) {
    const remove = this.edit(() => this.chain ? removeComponent(this.chain, at) : names.splice(at, 1), true);
    const option = ({name}) => html("option", {selected: name == names[at], disabled: name != names[at] && names.includes(name)}, name);
    const groups = [...new Set(offered.map(({kind}) => kind))].map(kind => html("optgroup", {label: kind + "s"}, offered.filter(c => c.kind == kind).map(option)));
    return html("div", {class: "component"}, this.chip(at),
      html("select", {id: "component-" + at, "aria-label": `Component ${at + 1}`, change: this.edit(({value}) => names[at] = value, true)}, groups),
      html("button", {
        id: "remove-" + at, class: "quiet", "aria-label": "Remove " + names[at], disabled: names.length == 1,
        // The second half of a double-click would land on the next component.
        click: event => event.detail > 1 || remove(event),
      }, "×"),
      html("p", {class: "hint"}, offered.find(({name}) => name == names[at]).does));
  }

  chip(at) { return html("span", {class: "chip tone" + at}, String(at + 1)); }

  matrices() {
    const {chain} = this, names = chain.components;
    const cell = (outcome, from, to) => html("td", {}, html("input", {
      id: `${outcome}-${from}-${to}`, type: "number", inputmode: "numeric", min: 0, max: chain.denominator, required: true, readonly: names.length == 1,
      "aria-label": `Tickets for ${names[to]} after a ${outcome} of ${names[from]}`, focus: ({target}) => target.select(),
      commit: this.number(tickets => setTickets(chain, outcome, from, to, tickets)),
    }));
    const table = outcome => html("table", {class: "matrix " + outcome}, html("caption", {}, "After a " + outcome),
      html("thead", {}, html("tr", {}, html("td"), names.map((_, to) => html("th", {scope: "col"}, this.chip(to))))),
      html("tbody", {}, names.map((_, from) => html("tr", {}, html("th", {scope: "row"}, this.chip(from)), names.map((_, to) => cell(outcome, from, to))))));
    const tickets = html("select", {id: "tickets", "aria-label": "Tickets in a row", change: this.edit(({value}) => setDenominator(chain, +value), true)},
      this.choices([names.length, 10, 100], chain.denominator, String));
    return [html("div", {class: "pair"}, outcomes.map(table)), html("p", {id: "unreachable", class: "hint warning", role: "status"}),
      html("p", {class: "hint"}, "A row shares ", tickets, " tickets among the components that may come next. Change one, and the rest adjust.")];
  }

  // choices includes the chosen value, which a link may have made up.
  choices(usual, chosen, label) {
    return [...new Set([...usual, chosen])].sort((a, b) => a - b).map(value => new Option(label(value), value, false, value == chosen));
  }

  fill() {
    const {instance, work, searchSeed, config} = this.design, {share, does} = this.strategy;
    for (const [id, value] of Object.entries({size: instance.size, seed: instance.seed, "search-seed": searchSeed})) this.showNumber($(id), value);
    $("family").value = instance.family;
    $("share").value = config[share] ?? 0;
    $("preset").replaceChildren(...[...this.startingPoints()].map(([name, start]) => new Option(name, name, false, alike(start, this.draft))));
    $("undo").ariaDisabled = !this.memory.canMove(-1);
    $("redo").ariaDisabled = !this.memory.canMove(1);
    $("work").replaceChildren(...this.choices([1e5, 3e5, 1e6, 3e6, 1e7], work, compact));
    for (const radio of $("strategy").querySelectorAll("input")) radio.checked = radio.value == config.strategy;
    $("share-field").hidden = !share;
    setText("share-name", share == "split" ? "Split" : "Threshold");
    setText("share-value", (config[share] ?? 0).toFixed(2));
    setText("strategy-does", does);
    setText("jump-design", "Strategy " + config.strategy);
    if (this.chain) this.fillMatrices();
    setText("problem", this.problem());
  }

  // showNumber leaves a refused number in place. The field's default is the design's
  // number, by which commit knows what has been typed since.
  showNumber(field, value) {
    if (!field.defaultValue || field.validity.valid) field.value = value;
    field.defaultValue = value;
  }

  fillMatrices() {
    for (const outcome of outcomes) {
      this.chain[outcome].forEach((row, from) => row.forEach((tickets, to) => {
        const input = $(`${outcome}-${from}-${to}`), chance = tickets / this.chain.denominator;
        this.showNumber(input, tickets);
        Object.assign(input, {title: percent(chance)}).style.setProperty("--chance", chance);
      }));
    }
    const idle = unreachable(this.chain);
    setText("unreachable", idle.length ? `The chain starts at 1, and never reaches ${idle.join(" or ")}.` : "");
  }
}
