package e2e

import (
	"encoding/base64"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// playground is the page in a browser, as a student handles it.
type playground struct{ browser }

func (p playground) text(t *testing.T, expression string) string {
	t.Helper()
	return must(chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+expression+")")))(t)
}

// set edits fields, given as id=value, and waits for the run of the new design.
func (p playground) set(t *testing.T, fields ...string) {
	t.Helper()
	for _, field := range fields {
		id, value, _ := strings.Cut(field, "=")
		p.text(t, fmt.Sprintf(`(e => { e.value = %q; for (const type of ["input", "change"]) e.dispatchEvent(new Event(type, {bubbles: true})) })(%s)`, value, byID(id)))
	}
	p.settle(t)
}

func (p playground) click(t *testing.T, selectors ...string) {
	t.Helper()
	for _, selector := range selectors {
		p.text(t, fmt.Sprintf("document.querySelector(%q).click()", selector))
	}
	p.settle(t)
}

func (p playground) settle(t *testing.T) {
	t.Helper()
	p.expect(t, byID("watch")+`?.ariaBusy == "false"`, 1) // A reload may not have got that far.
}

func byID(id string) string { return fmt.Sprintf("document.getElementById(%q)", id) }

func shown(id string) string { return byID(id) + ".textContent" }

// checkAgainstSolve downloads the configuration, and runs the page's command on it.
func (p playground) checkAgainstSolve(t *testing.T) {
	t.Helper()
	p.text(t, `HTMLAnchorElement.prototype.click = function () { window.saved = this }`)
	p.click(t, "#download")
	dir := t.TempDir()
	writeFile(t, filepath.Join(dir, p.text(t, "saved.download")), p.text(t, `decodeURIComponent(saved.href.replace(/^.*?,/, ""))`))
	line := p.text(t, shown("command"))
	generate, solve, _ := strings.Cut(line, "|")
	process := command(t, dir, ap3lab(t), append(strings.Fields(solve)[1:], "--json")...)
	process.Stdin = strings.NewReader(run(t, dir, ap3lab(t), strings.Fields(generate)[1:]...))
	want := p.text(t, "("+succeed(t, process)+").cost")
	if got := strings.ReplaceAll(p.text(t, shown("final-cost")), ",", ""); got != want {
		t.Errorf("the page ends at %s, and %s at %s", got, line, want)
	}
}

func TestPlayground(t *testing.T) {
	skipUnlessSlow(t)
	dir := t.TempDir() // Outside the clone.
	index := run(t, dir, ap3lab(t), "site")
	file := filepath.Join(filepath.Dir(index), "playground.html")
	if size := len(readFile(t, file)); size >= 4_000_000 {
		t.Errorf("the playground takes %d bytes", size)
	}
	p := playground{newBrowser(t)}
	p.open(t, fileURL(file))
	p.settle(t)
	p.checkAgainstSolve(t)

	t.Run("edits give the cost of solve", func(t *testing.T) {
		for _, edits := range [][]string{
			{"work=300000", "size=12", "family=random", "share=0.37", "tickets=100", "success-0-1=45"},
			{"family=sqrt", "preset=b3", "seed=4", "component-0=kick"},
			{"family=product", "preset=tuned", "search-seed=8"},
			{"family=geometric", "preset=a2"},
		} {
			p.set(t, edits...)
			p.checkAgainstSolve(t)
		}
		p.click(t, "[name=strategy][value=B]", "#part-1", "#remove-0", "[name=strategy][value=C]", "#add", "#add", "#remove-0")
		p.checkAgainstSolve(t)
		p.expect(t, byID("alert")+".hidden", 1)
	})
	t.Run("steps", func(t *testing.T) {
		p.set(t, "family=clique", "preset=paper-c3")
		p.text(t, byID("step")+".focus()")
		check(t, chromedp.Do(p.ctx, chromedp.KeyEvent("\r")))
		p.expect(t, byID("position")+".value", 2)
		p.expect(t, `document.querySelectorAll(".node.active, .arc.taken").length`, 2)
		p.expect(t, `document.querySelectorAll("#solution .triple").length`, 12)
		p.set(t, "speed=40", "position="+p.text(t, byID("position")+".max - 5"))
		p.click(t, "#play")
		p.expect(t, shown("story")+`.endsWith("The work is spent.") && `+shown("best")+" == "+shown("final-cost"), 1)
	})
	t.Run("race", func(t *testing.T) {
		p.set(t, "preset=a2", "component-0=kick") // It has no climber left.
		p.expect(t, byID("race")+`.ariaBusy == "false"`, 1)
		p.expect(t, `document.querySelectorAll("#duels .loss").length`, 8)
		p.expect(t, requests, 0)
	})
	t.Run("the address holds the design", func(t *testing.T) {
		p.click(t, "#copy")
		state := shown("command") + "+" + shown("final-cost") + "+" + byID("component-0") + ".value"
		address, want := p.text(t, "location.href"), p.text(t, state)
		p.open(t, "about:blank")
		p.open(t, address)
		p.settle(t)
		if got := p.text(t, state); got != want {
			t.Errorf("the link opens %q, want %q", got, want)
		}
	})
	t.Run("a link's text stays text", func(t *testing.T) {
		link := base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, `{"instance": {"family": %q}}`, hostileLabel))
		p.text(t, `location.hash = "v1.`+link+`"`)
		p.expect(t, shown("alert")+`.includes("</script><img") && !window.injected && !document.images.length`, 1)
		p.expect(t, byID("preset")+`.value == "paper-c3"`, 1)
	})
	t.Run("phone", func(t *testing.T) {
		p.set(t, "work=300000")
		p.click(t, "#add", "#add", "#add")
		check(t, chromedp.Do(p.ctx, chromedp.EmulateViewport(360, 740)))
		p.expect(t, `innerWidth == 360 && document.documentElement.scrollWidth <= 360`, 1)
	})
	t.Run("hands in what is on the screen", func(t *testing.T) { p.checkHandsInTheScreen(t, fileURL(file)) })
	t.Run("applies and undoes numbers in turn", func(t *testing.T) { p.checkTypedNumbers(t, fileURL(file)) })
	t.Run("keeps what another strategy hides", func(t *testing.T) { p.checkKeepsHiddenWork(t, fileURL(file)) })
	t.Run("loses no work", func(t *testing.T) { p.checkLosesNoWork(t, fileURL(file)) })
}
