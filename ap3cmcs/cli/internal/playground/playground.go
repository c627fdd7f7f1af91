// Package playground makes the page on which CMCS runs in a browser: one file that
// holds the engine, as WebAssembly, and the scripts that draw its answers.
package playground

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"strings"
)

//go:embed web/page.html web/page.css web/worker.js
//go:embed web/dom.js web/engine.js web/chain.js web/memory.js web/editor.js web/diagram.js web/pictures.js web/player.js web/race.js web/handin.js web/main.js
var web embed.FS

// scripts share one scope, in this order.
var scripts = []string{"dom.js", "engine.js", "chain.js", "memory.js", "editor.js", "diagram.js", "pictures.js", "player.js", "race.js", "handin.js", "main.js"}

// Page returns the playground's HTML.
func Page(engine Engine) []byte {
	// Writing to memory cannot fail.
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	_, _ = packer.Write(engine.Module)
	_ = packer.Close()

	script := read(scripts...)
	// The page's policy lets this script run, and no other.
	hash := sha256.Sum256([]byte(script))
	return []byte(strings.NewReplacer(
		"{{hash}}", base64.StdEncoding.EncodeToString(hash[:]),
		"{{style}}", read("page.css"),
		"{{worker}}", string(engine.Loader)+read("worker.js"),
		"{{module}}", base64.StdEncoding.EncodeToString(packed.Bytes()),
		"{{script}}", script,
	).Replace(read("page.html")))
}

func read(names ...string) string {
	var text strings.Builder
	for _, name := range names {
		content, err := web.ReadFile("web/" + name)
		if err != nil {
			panic(err)
		}
		text.Write(content)
	}
	// A browser hashes a script after it has made its line breaks uniform.
	return strings.ReplaceAll(text.String(), "\r\n", "\n")
}
