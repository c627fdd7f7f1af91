package e2e

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// press clicks with the mouse, so that the focus moves as it does for a student.
func (p playground) press(t *testing.T, id string, clicks int) {
	t.Helper()
	var x, y float64
	must(fmt.Sscan(p.text(t, `(e => (e.scrollIntoView({block: "center"}), e = e.getBoundingClientRect(), (e.x + e.width / 2) + " " + (e.y + e.height / 2)))(`+byID(id)+")"), &x, &y))(t)
	for click := range clicks {
		check(t, chromedp.Do(p.ctx, chromedp.MouseClickXY(x, y, chromedp.ClickCount(click+1))))
	}
}

// typeIn replaces a field's text by keystrokes, and stays in the field.
func (p playground) typeIn(t *testing.T, id, keys string) {
	t.Helper()
	p.text(t, "(e => (e.focus(), e.select?.()))("+byID(id)+")")
	check(t, chromedp.Do(p.ctx, chromedp.KeyEvent(keys)))
}

func (p playground) shortcut(t *testing.T, key string, modifiers ...chromedp.Modifier) {
	t.Helper()
	check(t, chromedp.Do(p.ctx, chromedp.KeyEvent(key, chromedp.KeyModifiers(modifiers...))))
}

// visit loads an address afresh, in a tab that remembers nothing.
func (p playground) visit(t *testing.T, address string) {
	t.Helper()
	p.text(t, "sessionStorage.clear()")
	p.open(t, "about:blank")
	p.open(t, address)
	p.settle(t)
}

// form is every value of the design that is on the screen, but for what "Start from" calls it.
const form = `[...document.querySelectorAll("#design :is(input, select):not(#preset)")].map(e => e.type == "radio" ? e.checked : e.value)`

func (p playground) expectForm(t *testing.T, want string) {
	t.Helper()
	p.expect(t, fmt.Sprintf("String(%s) == %q", form, want), 1)
}

// watchHandIn records what is handed in, if that happens while the click is handled.
const watchHandIn = `window.link = window.file = "",
	navigator.clipboard.writeText = async text => { link = window.event?.type == "click" ? text : "too late" },
	HTMLAnchorElement.prototype.click = function () { file = decodeURIComponent(this.href.replace(/^.*?,/, "")) }`

func (p playground) checkHandsInTheScreen(t *testing.T, address string) {
	p.visit(t, address)
	p.text(t, watchHandIn)
	for _, bad := range [][2]string{{"size", "500"}, {"size", kb.Backspace}, {"seed", "1.5"}, {"success-0-1", "4"}} {
		p.typeIn(t, bad[0], bad[1]+"\t")
		p.press(t, "copy", 1)
		p.press(t, "download", 1)
		p.expect(t, `!link && !file && `+shown("refusal")+`.includes("must be a whole number from")`, 1)
		p.press(t, "undo", 1)
	}

	p.set(t, "work=10000000") // The race goes on through all that follows.
	p.typeIn(t, "success-0-1", "3")
	p.press(t, "download", 1)
	var config struct{ Phases []struct{ Success [][]int } }
	check(t, json.Unmarshal([]byte(p.text(t, "file")), &config))
	if got := fmt.Sprint(config.Phases[0].Success[0]); got != "[0 3 0]" {
		t.Errorf("the file has the row %s", got)
	}
	p.typeIn(t, "size", "33")
	p.press(t, "copy", 1)
	typed, want := p.text(t, "link"), p.text(t, form)
	// Two fields change with no event at all.
	p.text(t, byID("seed")+".value = 7, "+byID("search-seed")+".value = 8, "+byID("copy")+".click()")
	silent := p.text(t, "link")
	p.visit(t, typed)
	p.expectForm(t, want)
	p.expect(t, byID("size")+".value", 33)
	p.visit(t, silent)
	p.expect(t, byID("seed")+".value + "+byID("search-seed")+".value", 78)
}

func (p playground) checkTypedNumbers(t *testing.T, address string) {
	p.visit(t, address)
	p.text(t, watchHandIn)
	p.set(t, "tickets=100")
	start := p.text(t, form)
	for _, buttons := range [][]string{{"copy"}, {"download"}, {"undo", "redo"}} {
		for _, leave := range []string{"\t", "\r"} {
			p.typeIn(t, "size", "33")
			for _, button := range buttons {
				p.press(t, button, 1)
			}
			p.typeIn(t, "size", "20"+leave)
			p.expect(t, shown("command")+`.includes("--size 20 ")`, 1)
		}
	}
	before := p.text(t, byID("success-0-0")+".value")
	p.typeIn(t, "success-0-0", "45")
	p.press(t, "copy", 1)
	p.typeIn(t, "success-0-0", before+"\t")
	p.expect(t, `[...document.querySelectorAll("[id^=success-0-]")].reduce((sum, e) => sum + e.valueAsNumber, 0)`, 100)
	p.press(t, "undo", 2)
	p.expectForm(t, start)

	for _, leave := range []string{"", "\t"} {
		p.typeIn(t, "size", "500\t")
		refused := p.text(t, form)
		p.typeIn(t, "success-0-1", "3"+leave)
		p.press(t, "undo", 1)
		p.expectForm(t, refused)
		p.press(t, "undo", 1)
		p.expectForm(t, start)
		p.expect(t, shown("problem")+".length", 0)
	}
}

func (p playground) checkKeepsHiddenWork(t *testing.T, address string) {
	for _, c := range []struct{ preset, own, other, edit, next string }{
		{"a2", "A", "C", "#add", "b3"}, {"a2", "A", "B", "#remove-0", "a2"}, {"b3", "B", "C", "#add", "a2"},
	} {
		own, other := "[name=strategy][value="+c.own+"]", "[name=strategy][value="+c.other+"]"
		p.visit(t, address)
		p.set(t, "preset="+c.preset)
		p.click(t, other, own) // A look alone is no work.
		p.expect(t, fmt.Sprintf("%s.value == %q", byID("preset"), c.preset), 1)
		p.click(t, other, "#part-1", c.edit)
		hidden := p.text(t, form)
		p.click(t, own)
		p.set(t, "preset="+c.next, "preset=your own")
		p.click(t, other, "#part-1")
		p.expectForm(t, hidden)
	}
	// The field keeps the focus, so nothing but the other edit applies its number.
	p.visit(t, address)
	p.set(t, "preset=a2")
	p.typeIn(t, "success-0-0", "1")
	p.set(t, "preset=tuned")
	p.expect(t, byID("preset")+`.value == "tuned"`, 1)
	p.set(t, "preset=your own")
	p.expect(t, byID("success-0-0")+`.value == "1"`, 1)
}

func (p playground) checkLosesNoWork(t *testing.T, address string) {
	p.visit(t, address)
	p.click(t, "#part-1", "#add")
	second := p.text(t, form)
	p.click(t, "#part-0")
	p.typeIn(t, "failure-0-0", "3\t")
	mine := p.text(t, form)
	whole := func(t *testing.T) {
		t.Helper()
		p.expectForm(t, mine)
		p.click(t, "#part-1")
		p.expectForm(t, second)
		p.click(t, "#part-0")
	}

	t.Run("arrows in Start from", func(t *testing.T) {
		p.typeIn(t, "preset", kb.ArrowDown+kb.ArrowDown)
		p.expect(t, byID("preset")+`.value == "paper-c3"`, 1)
		p.typeIn(t, "preset", kb.ArrowUp+kb.ArrowUp)
		whole(t)
	})
	t.Run("a preset that is then edited", func(t *testing.T) {
		p.set(t, "preset=a2", "component-0=kick", "preset=your own")
		whole(t)
		p.set(t, "preset=your own 2")
		p.expect(t, byID("component-0")+`.value == "kick"`, 1)
		p.press(t, "undo", 1)
		whole(t)
	})
	t.Run("a double-click on a cross, and the keys", func(t *testing.T) {
		p.press(t, "remove-0", 2)
		p.expect(t, `document.querySelectorAll(".component").length`, 2)
		removed := p.text(t, form)
		for _, redo := range []func(){
			func() { p.shortcut(t, "y", chromedp.ModifierCtrl) },
			func() { p.shortcut(t, "Z", chromedp.ModifierMeta) },
			func() { p.press(t, "redo", 1) },
		} {
			p.shortcut(t, "z", chromedp.ModifierCtrl)
			p.expectForm(t, mine)
			redo()
			p.expectForm(t, removed)
		}
		p.press(t, "undo", 1)
	})
	t.Run("a drag is one step", func(t *testing.T) {
		p.text(t, `[0.1, 0.2, 0.3].forEach(value => Object.assign(`+byID("share")+`, {value}).dispatchEvent(new Event("input")))`)
		p.press(t, "undo", 1)
		whole(t)
	})
	t.Run("strategy A and a reload", func(t *testing.T) {
		p.click(t, "[name=strategy][value=A]")
		check(t, chromedp.Do(p.ctx, chromedp.Reload()))
		p.settle(t)
		p.expect(t, `document.querySelector("[value=A]").checked`, 1)
		p.click(t, "[name=strategy][value=C]")
		whole(t)
	})
	t.Run("other links", func(t *testing.T) {
		released := strings.TrimSpace(readFile(t, "ap3cmcs/cli/internal/playground/lab/testdata/link-v1.txt"))
		for link, refused := range map[string]bool{released: false, "v1.damaged": true} {
			p.text(t, fmt.Sprintf("location.hash = %q", link))
			p.expect(t, fmt.Sprintf("String(%s) != %q && %s.hidden != %t", form, mine, byID("alert"), refused), 1)
			p.press(t, "undo", 1)
			whole(t)
		}
		p.open(t, "about:blank")
		p.open(t, address+"#"+released)
		p.settle(t)
		p.press(t, "undo", 1)
		whole(t)
	})
}
