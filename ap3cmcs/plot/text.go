package plot

import (
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/ap3lab/ap3lab/ap3cmcs/cmcs"
)

// plain makes a user's text one line, and breaks up the marker by which
// go-echarts recognises code with an invisible word joiner.
func plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, strings.ReplaceAll(text, "_f__", "_\u2060f__"))
}

// textWidth estimates a line's width in pixels, erring on the wide side.
func textWidth(text string, size float64) float64 {
	ems := 0.0
	for _, r := range text {
		switch {
		case r > unicode.MaxASCII, strings.ContainsRune("MW@%", r):
			ems++
		case strings.ContainsRune(" ijlft.,:;!|'", r):
			ems += 0.3
		case unicode.IsUpper(r), r == 'm', r == 'w':
			ems += 0.8
		default:
			ems += 0.57
		}
	}
	return ems * size
}

func widest(texts []string, size float64) float64 {
	width := 0.0
	for _, text := range texts {
		for line := range strings.SplitSeq(text, "\n") {
			width = max(width, textWidth(line, size))
		}
	}
	return width
}

// fitting returns how many of the runes fit the width.
func fitting(runes []rune, width, size float64) int {
	for i, r := range runes {
		if width -= textWidth(string(r), size); width < 0 {
			return i
		}
	}
	return len(runes)
}

// shorten returns text as one line that fits the width.
func shorten(text string, width, size float64) string {
	if text = plain(text); textWidth(text, size) <= width {
		return text
	}
	runes := []rune(text)
	return string(runes[:fitting(runes, width-size, size)]) + "…"
}

// shortenMiddle is shorten for names, which often differ only at the end.
func shortenMiddle(text string, width, size float64) string {
	if text = plain(text); textWidth(text, size) <= width {
		return text
	}
	runes := []rune(text)
	tail := string(runes[len(runes)-min(len(runes)/2, int(width/size/3)):])
	return string(runes[:fitting(runes, width-size-textWidth(tail, size), size)]) + "…" + tail
}

// wrap breaks text after spaces and hyphens into at most limit lines.
func wrap(text string, width, size float64, limit int) (wrapped string, count int) {
	var lines []string
	for rest := []rune(plain(text)); len(rest) > 0; {
		end := max(1, fitting(rest, width, size))
		if end == len(rest) || len(lines) == limit-1 {
			lines = append(lines, shorten(string(rest), width, size))
			break
		}
		for at := end; at > 0; at-- {
			if rest[at] == ' ' || rest[at-1] == '-' {
				end = at
				break
			}
		}
		lines = append(lines, string(rest[:end]))
		rest = []rune(strings.TrimLeft(string(rest[end:]), " "))
	}
	return strings.Join(lines, "\n"), len(lines)
}

// number writes a value with at most the given significant digits, but keeps
// every digit before the point of one below 1e12.
func number(value float64, digits int) string {
	if size := math.Abs(value); size >= math.Pow10(digits) && size < 1e12 {
		return strconv.FormatFloat(value, 'f', 0, 64)
	}
	return strconv.FormatFloat(value, 'g', digits, 64)
}

// count writes "1 run" or "3 runs".
func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// budgetName writes "1s" or "30M work", as the axes do.
func budgetName(budget cmcs.Budget) string {
	if budget.Work == 0 {
		return budget.String()
	}
	return abbreviated(budget.Work) + " work"
}

func abbreviated(n int64) string {
	amount, suffix := float64(n), ""
	for _, next := range []string{"k", "M", "G"} {
		if amount >= 1000 {
			amount, suffix = amount/1000, next
		}
	}
	return number(amount, 3) + suffix
}
