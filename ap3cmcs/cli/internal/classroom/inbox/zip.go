package inbox

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"
)

const (
	// maxZips allows a zip in a student's zip, in a download that was zipped again.
	maxZips = 4
	// maxFolders is how deep a path in a zip may be.
	maxFolders = 64
	// entryBytes is about what listing one file takes.
	entryBytes = 1 << 10
)

// diskFile holds nothing open, so that an entry needs no closing.
type diskFile string

func (f diskFile) ReadAt(buffer []byte, offset int64) (int, error) {
	file, err := os.Open(string(f))
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }()
	return file.ReadAt(buffer, offset)
}

func (r *reader) openZip(e *entry) (*zip.Reader, error) {
	var content io.ReaderAt = diskFile(e.onDisk)
	switch {
	case e.fault != nil:
		return nil, e.fault
	case e.zips >= maxZips:
		return nil, fmt.Errorf("it lies inside %d other zips", e.zips)
	case e.onDisk == "":
		data, err := r.read(e)
		if err != nil {
			return nil, err
		}
		content = bytes.NewReader(data)
	}
	archive, err := zip.NewReader(content, e.size)
	switch {
	case isSystemFault(err):
		return nil, err
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, errors.New("it is a damaged or incomplete zip")
	}
	return archive, r.spend(int64(len(archive.File)) * entryBytes)
}

// unzip returns the top of an archive's tree. archive/zip's own fs.FS hides names
// that are not UTF-8, and fails on a name that occurs twice.
func (r *reader) unzip(e *entry) ([]*entry, error) {
	archive, err := r.openZip(e)
	if err != nil {
		return nil, err
	}
	top := &entry{path: e.path}
	folders := map[string]*entry{}
	add := func(parent *entry, name string) *entry {
		child := &entry{name: name, path: path.Join(parent.path, name), zips: e.zips + 1}
		parent.children = append(parent.children, child)
		return child
	}
	for _, file := range archive.File {
		name := strings.ReplaceAll(nameInZip(file), `\`, "/")
		steps := slices.DeleteFunc(strings.Split(name, "/"), func(step string) bool { return step == "" || step == "." })
		if slices.Contains(steps, "..") || len(steps) > maxFolders {
			refused := add(top, "a file")
			refused.path, refused.fault = strings.TrimPrefix(e.path+"/"+name, "/"), errAstray
			continue
		}
		parent := top
		for i, step := range steps {
			if i == len(steps)-1 && !strings.HasSuffix(name, "/") && !file.Mode().IsDir() {
				add(parent, step).describe(file)
				break
			}
			key := path.Join(parent.path, step)
			if folders[key] == nil {
				if err := r.spend(entryBytes + int64(len(key))); err != nil {
					return nil, err
				}
				folders[key] = add(parent, step)
				folders[key].isDir = true
			}
			parent = folders[key]
		}
	}
	return top.children, nil
}

var errAstray = errors.New("its path leads out of the zip, or too deep into it")

func (e *entry) describe(file *zip.File) {
	const encrypted = 1
	e.size, e.open = int64(min(file.UncompressedSize64, maxFileBytes+1)), file.Open
	switch {
	case !file.Mode().IsRegular():
		e.fault = errSpecial
	case file.Flags&encrypted != 0:
		e.fault = errors.New("its zip needs a password")
	case file.Method != zip.Store && file.Method != zip.Deflate:
		e.fault = errors.New("its zip uses a rare kind of compression, so it must be unpacked first")
	}
}

// nameInZip prefers Info-ZIP's Unicode Path field: a version, the checksum of the
// name that it stands for, and the name in UTF-8.
func nameInZip(file *zip.File) string {
	const unicodePath = 0x7075
	le := binary.LittleEndian
	for extra := file.Extra; len(extra) >= 4; {
		end := min(4+int(le.Uint16(extra[2:])), len(extra))
		field := extra[4:end]
		if le.Uint16(extra) == unicodePath && len(field) > 5 && le.Uint32(field[1:]) == crc32.ChecksumIEEE([]byte(file.Name)) {
			return readable(string(field[5:]))
		}
		extra = extra[end:]
	}
	steps := strings.Split(file.Name, "/")
	for i := range steps {
		steps[i] = readable(steps[i])
	}
	return strings.Join(steps, "/")
}

// readable returns a name in composed UTF-8, which macOS does not store. The zip
// format's other encoding is code page 437, but Windows writes its local one.
func readable(name string) string {
	if utf8.ValidString(name) {
		return norm.NFC.String(name)
	}
	for _, page := range []*charmap.Charmap{charmap.CodePage437, charmap.Windows1252, charmap.CodePage850} {
		decoded, _ := page.NewDecoder().String(name)
		if !strings.ContainsFunc(decoded, func(r rune) bool { return r > unicode.MaxASCII && !unicode.Is(unicode.Latin, r) }) {
			return decoded
		}
	}
	decoded, _ := charmap.CodePage437.NewDecoder().String(name)
	return decoded
}
