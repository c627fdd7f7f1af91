package page

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"html/template"
	"mime"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/ap3lab/ap3lab/ap3cmcs/internal/notebook"
)

type heading struct {
	Level    int
	ID, Text string
}

// headingIDs makes the anchors that Jupyter makes, so links within a notebook
// work in both. It counts the uses of each.
type headingIDs map[string]int

func (ids headingIDs) next(title string) string {
	id := strings.ReplaceAll(title, " ", "-")
	if ids[id]++; ids[id] > 1 {
		return fmt.Sprintf("%s-%d", id, ids[id])
	}
	return id
}

func (e *exporter) markdown(content string, attachments map[string]notebook.Bundle) template.HTML {
	nodes := &nodeRenderer{exporter: e, attachments: attachments}
	converter := goldmark.New(goldmark.WithExtensions(extension.GFM),
		goldmark.WithRendererOptions(renderer.WithNodeRenderers(util.Prioritized(nodes, 1))))
	source := []byte(content)
	document := converter.Parser().Parse(text.NewReader(source))
	_ = ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if title, ok := node.(*ast.Heading); ok && entering {
			added := heading{Level: title.Level, Text: plainText(title, source)}
			added.ID = e.ids.next(added.Text)
			title.SetAttributeString("id", []byte(added.ID))
			e.headings = append(e.headings, added)
		}
		if link, ok := node.(*ast.Link); ok && entering && e.Link != nil {
			if target, ok := relative(link.Destination); ok {
				target.Path = e.Link(target.Path)
				link.Destination = []byte(target.String())
			}
		}
		return ast.WalkContinue, nil
	})
	var out bytes.Buffer
	if converter.Renderer().Render(&out, source, document) != nil {
		return preformatted("raw", content)
	}
	return template.HTML(out.String())
}

func relative(destination []byte) (*url.URL, bool) {
	target, err := url.Parse(string(destination))
	return target, err == nil && target.Scheme == "" && target.Host == "" && target.Path != "" && !path.IsAbs(target.Path)
}

func plainText(parent ast.Node, source []byte) string {
	var out strings.Builder
	for child := parent.FirstChild(); child != nil; child = child.NextSibling() {
		if leaf, ok := child.(*ast.Text); ok {
			out.WriteString(html.UnescapeString(string(util.UnescapePunctuations(leaf.Value(source)))))
		}
		out.WriteString(plainText(child, source))
	}
	return out.String()
}

// nodeRenderer overrides goldmark for code, images and raw HTML.
type nodeRenderer struct {
	*exporter
	attachments map[string]notebook.Bundle
}

// RegisterFuncs implements renderer.NodeRenderer.
func (r *nodeRenderer) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	for _, kind := range []ast.NodeKind{ast.KindFencedCodeBlock, ast.KindImage, ast.KindRawHTML, ast.KindHTMLBlock} {
		registry.Register(kind, func(w util.BufWriter, source []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
			if !entering {
				return ast.WalkContinue, nil
			}
			_, err := w.WriteString(r.render(node, source))
			return ast.WalkSkipChildren, err
		})
	}
}

func (r *nodeRenderer) render(node ast.Node, source []byte) string {
	switch node := node.(type) {
	case *ast.FencedCodeBlock:
		return string(highlighted(string(node.Lines().Value(source)), string(node.Language(source))))
	case *ast.Image:
		return fmt.Sprintf(`<img alt="%s" src="%s">`, html.EscapeString(plainText(node, source)), html.EscapeString(r.imageSource(node.Destination)))
	case *ast.RawHTML:
		return plainTagsOnly(string(node.Segments.Value(source)))
	case *ast.HTMLBlock:
		markup := string(node.Lines().Value(source))
		if node.HasClosure() {
			markup += string(node.ClosureLine.Value(source))
		}
		return plainTagsOnly(markup)
	}
	return ""
}

func (r *nodeRenderer) imageSource(destination []byte) string {
	if name, ok := strings.CutPrefix(string(destination), "attachment:"); ok {
		if unescaped, err := url.PathUnescape(name); err == nil && r.attachments[name] == nil {
			name = unescaped
		}
		return imageURL(r.attachments[name])
	}
	if r.Untrusted {
		return ""
	}
	if target, ok := relative(destination); ok && r.Dir != "" {
		mediaType := mime.TypeByExtension(path.Ext(target.Path))
		if content, err := os.ReadFile(filepath.Join(r.Dir, target.Path)); err == nil && strings.HasPrefix(mediaType, "image/") {
			return dataURL(mediaType, base64.StdEncoding.EncodeToString(content))
		}
	}
	return string(destination)
}

var (
	htmlComment     = regexp.MustCompile(`(?s)<!--.*?-->`)
	escapedPlainTag = regexp.MustCompile(`&lt;(/?(?:b|i|em|strong|code|kbd|sub|sup|small|br|details|summary) ?/?)&gt;`)
	escapedEntity   = regexp.MustCompile(`&amp;(#?\w+;)`)
)

// plainTagsOnly shows raw HTML as text, but for a few tags without attributes.
// Text that a cell formats may hold anybody's labels.
func plainTagsOnly(markup string) string {
	escaped := html.EscapeString(htmlComment.ReplaceAllString(markup, ""))
	return escapedEntity.ReplaceAllString(escapedPlainTag.ReplaceAllString(escaped, "<$1>"), "&$1")
}
