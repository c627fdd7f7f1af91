// A design's link, file and command are made here and not by the engine. They must not
// wait for a run, and a phone allows a copy only while it handles the tap.
const named = config => ({format: config.format, version: config.version, ...config, name: "mine"});

// linkTo is what package lab's openLink reads.
function linkTo(design) {
  const content = btoa(JSON.stringify({...design, config: named(design.config)}));
  return location.href.split("#")[0] + "#v1." + content.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

// fileOf puts each row of a matrix on one line.
const fileOf = ({config}) => JSON.stringify(named(config), null, 2).replace(/\[[\d,\s]+\]/g, row => `[${row.match(/\d+/g).join(", ")}]`) + "\n";

const commandOf = ({instance: {family, size, seed}, work, searchSeed}) =>
  `ap3lab generate ${family} --size ${size} --seed ${seed} | ap3lab solve - --config mine.json --work ${work} --seed ${searchSeed}`;

// A HandIn offers the design on the screen as a link and as a file.
class HandIn {
  constructor(editor) {
    const handIn = deliver => () => {
      const problem = editor.commit();
      this.say(problem && "Nothing was handed in. " + problem);
      if (!problem) deliver(editor.design);
    };
    onPress("download", handIn(design => html("a", {href: "data:application/json," + encodeURIComponent(fileOf(design)), download: "mine.json"}).click()));
    onPress("copy", handIn(async design => {
      this.writeAddress(design);
      try {
        await navigator.clipboard.writeText(linkTo(design));
        setText("copy", "Copied");
      } catch {
        setText("copy", "Copy it from the address bar");
      }
    }));
    $("design").addEventListener("input", () => this.say(""));
  }

  say(refusal) {
    setText("refusal", refusal);
    setText("copy", "Copy link");
  }

  offer(design) {
    clearTimeout(this.timer);
    this.say("");
    $("command").replaceChildren(...commandOf(design).split(" ").flatMap((word, at) => [at ? " " : "", html("span", {}, word)]));
  }

  // follow keeps the address up to date. Browsers limit how often it may change, so a
  // drag waits, and the last write is made again in case it was refused.
  follow(design, dragging) {
    if (!dragging) this.writeAddress(design);
    this.timer = setTimeout(() => this.writeAddress(design), 400);
  }

  writeAddress(design) {
    try {
      history.replaceState(null, "", linkTo(design));
    } catch {} // Safari throws at its limit.
  }
}
