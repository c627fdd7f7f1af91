package workbook

import (
	"encoding/xml"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const sharedStringsPart = "xl/sharedstrings.xml"

// maxKeptBytes bounds the cells of all sheets, which far-apart cells or repeated strings can make many.
const maxKeptBytes = 64 << 20

// keep counts bytes against the limit.
func (b *Book) keep(bytes int) error {
	if b.kept += bytes; b.kept > maxKeptBytes {
		return fmt.Errorf("the cells in use are past the limit of %d MB", maxKeptBytes>>20)
	}
	return nil
}

// A content gathers the value of a cell or of a shared string, which may come in runs of several fonts.
type content struct {
	text             []byte
	inside, phonetic bool
}

func (c *content) follow(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		c.phonetic = c.phonetic || token.Name.Local == "rPh" // A guide to pronunciation is no part of the text.
		c.inside = !c.phonetic && (token.Name.Local == "t" || token.Name.Local == "v")
	case xml.CharData:
		if c.inside && len(c.text) <= maxPartBytes {
			c.text = append(c.text, token...)
		}
	case xml.EndElement:
		c.inside, c.phonetic = false, c.phonetic && token.Name.Local != "rPh"
	}
}

// escape matches how a workbook writes a character that XML cannot hold.
var escape = regexp.MustCompile(`_x[0-9a-fA-F]{4}_`)

// take returns the text so far, and starts anew.
func (c *content) take() string {
	text := string(c.text)
	c.text = c.text[:0]
	if !strings.Contains(text, "_x") {
		return text
	}
	return escape.ReplaceAllStringFunc(text, func(escaped string) string {
		code, _ := strconv.ParseUint(escaped[2:6], 16, 16) // The pattern allows only digits.
		return string(rune(code))
	})
}

func (b *Book) readSharedStrings() error {
	if b.parts[sharedStringsPart] == nil {
		return nil
	}
	// The strings are counted again in the cells that use them.
	defer func() { b.kept = 0 }()
	var item content
	return b.parts.stream(sharedStringsPart, func(token xml.Token) error {
		item.follow(token)
		if end, ok := token.(xml.EndElement); !ok || end.Name.Local != "si" {
			return nil
		}
		const headerBytes = 16
		text := item.take()
		b.strings = append(b.strings, text)
		return b.keep(headerBytes + len(text))
	})
}
