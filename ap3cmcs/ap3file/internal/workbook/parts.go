package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"golang.org/x/net/html/charset"

	"github.com/ap3lab/ap3lab/ap3cmcs/ap3file/internal/input"
)

const (
	// maxUnpackedBytes leaves room for a full sheet of four columns.
	maxUnpackedBytes = 256 << 20
	// maxPartBytes bounds each part that is decoded whole, such as the styles.
	maxPartBytes = 4 << 20
	maxDepth     = 64
)

var errUnpacked = fmt.Errorf("unpacked, the workbook is past the limit of %d MB, or %d MB for its styles: save the sheet as CSV", maxUnpackedBytes>>20, maxPartBytes>>20)

// parts are the files of a workbook, by [partName].
type parts map[string]*zip.File

func partName(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

func newParts(members []*zip.File) (parts, error) {
	all, total := parts{}, uint64(0)
	for _, member := range members {
		name := partName(member.Name)
		if isSheetPart(name) || name == sharedStringsPart {
			total += min(member.UncompressedSize64, maxUnpackedBytes+1)
		}
		all[name] = member
	}
	if total > maxUnpackedBytes {
		return nil, errUnpacked
	}
	return all, nil
}

func isSheetPart(name string) bool { return path.Dir(name) == "xl/worksheets" }

func damaged(err error) error {
	return fmt.Errorf("the workbook is damaged or cut short: %s", strings.Join(strings.Fields(err.Error()), " "))
}

func (p parts) decoder(name string) (*xml.Decoder, error) {
	source, err := input.Unzip(p[name])
	if err != nil {
		return nil, err
	}
	decoder := xml.NewDecoder(&tagLimit{stream: source.Open()})
	decoder.CharsetReader = charset.NewReaderLabel
	return decoder, nil
}

// decode reads a small part whole. A part that is absent leaves content as it is.
func decode[T any](p parts, name string, content *T) error {
	if p[name] == nil {
		return nil
	}
	if p[name].UncompressedSize64 > maxPartBytes {
		return errUnpacked
	}
	decoder, err := p.decoder(name)
	if err != nil {
		return err
	}
	if err := decoder.Decode(content); err != nil {
		return damaged(err)
	}
	return nil
}

// stream gives each token of a large part to visit.
func (p parts) stream(name string, visit func(xml.Token) error) error {
	decoder, err := p.decoder(name)
	for depth := 0; err == nil; {
		var token xml.Token
		if token, err = decoder.Token(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damaged(err)
		}
		switch token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		}
		if depth > maxDepth {
			return fmt.Errorf("its XML is nested past the limit of %d", maxDepth)
		}
		err = visit(token)
	}
	return err
}

func attribute(element xml.StartElement, name string) string {
	if at := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == name }); at >= 0 {
		return element.Attr[at].Value
	}
	return ""
}

// A tagLimit fails on a megabyte without a tag, which a decoder would keep in memory.
type tagLimit struct {
	stream io.Reader
	run    int
}

func (t *tagLimit) Read(p []byte) (int, error) {
	n, err := t.stream.Read(p)
	if t.run += n; bytes.IndexByte(p[:n], '<') >= 0 {
		t.run = 0
	}
	if t.run > 1<<20 {
		return 0, errors.New("a cell is past the limit of 1 MB")
	}
	return n, err
}
