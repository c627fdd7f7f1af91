async function main() {
  // With a worker of its own, the race never holds up a step.
  const ask = startEngine(), askRace = startEngine(), catalogue = await ask({ask: "catalogue"});
  const player = new Player(ask, catalogue.window), race = new Race(askRace, catalogue.looks);
  const editor = new Editor(catalogue, dragging => {
    complain("");
    handIn.follow(runDesign(), dragging);
  });
  const handIn = new HandIn(editor);

  function runDesign() {
    const design = structuredClone(editor.design);
    handIn.offer(design);
    player.open(design);
    race.open(design);
    return design;
  }

  // An address that does not open stays as it is, until the first edit.
  async function openAddress() {
    const link = location.hash.slice(1);
    let design = catalogue.first;
    // A number that is still being typed belongs to the old design, and applying it rewrites the address.
    const address = location.href;
    editor.commit();
    if (location.href != address) history.replaceState(null, "", address);
    clearTimeout(handIn.timer);
    complain("");
    try {
      if (link) design = await ask({ask: "open", link});
    } catch (error) {
      complain(`This is the default design, because the link does not open: ${error.message}.`);
    }
    editor.open(design);
    runDesign();
  }

  for (const button of $("jumps").children) {
    button.onclick = () => {
      $(button.dataset.to).scrollIntoView();
      $(button.dataset.to).focus({preventScroll: true});
    };
  }
  addEventListener("hashchange", openAddress);
  await openAddress();
  document.querySelector("main").hidden = $("jumps").hidden = false;
}

main().catch(error => complain(`The playground cannot start in this browser: ${error.message}.`)).finally(() => $("loading").remove());
