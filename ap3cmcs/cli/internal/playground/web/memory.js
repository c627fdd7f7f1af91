const memoryKey = "ap3lab-playground-v1", mostStates = 500;

// essence is the same for configurations that run alike.
const essence = config => JSON.stringify([config.strategy, config.split, config.threshold, config.vnd, config.phases]);

// alike reports whether two drafts run alike, and still would after a change of strategy.
function alike(one, other) {
  const whole = ({config, spare}) => {
    const {split, threshold, vnd} = {...spare, ...config}, [first, second = spare.second ?? first] = config.phases;
    return JSON.stringify([essence(config), split, threshold, vnd, second]);
  };
  return whole(one) == whole(other);
}

// A Memory holds the editor's states for undo and redo, and its drafts: the student's own
// work that a preset or a link has replaced. It outlives a reload but not the tab,
// so the next user of a shared computer finds nothing.
class Memory {
  constructor() {
    Object.assign(this, {states: [], at: -1, drafts: []});
    try {
      Object.assign(this, JSON.parse(sessionStorage.getItem(memoryKey)));
    } catch {} // Where storage is refused, it lasts until a reload.
  }

  save() {
    try {
      sessionStorage.setItem(memoryKey, JSON.stringify(this));
    } catch {}
  }

  get state() { return structuredClone(this.states[this.at]); }
  canMove(steps) { return this.at + steps in this.states; }

  move(steps) {
    this.at += steps;
    this.save();
  }

  // record drops what was undone. amends makes the state part of the last step.
  record(state, amends) {
    this.states = [...this.states.slice(0, amends ? this.at : this.at + 1), structuredClone(state)].slice(-mostStates);
    this.at = this.states.length - 1;
    this.save();
  }
}
