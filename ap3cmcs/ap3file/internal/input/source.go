// Package input turns a file or a stream into bytes or text that can be read
// more than once. Parsers measure their input on a first pass, so that they
// refuse an oversized one before taking any memory for it.
package input

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// headBytes is how much of a source is looked at to recognise it.
const headBytes = 1 << 16

// A Source is content that can be read from its start any number of times.
type Source struct {
	// Head is the start of the content, and all of it if Whole is set.
	Head  []byte
	Whole bool
	// Open returns a reader at the start of the content.
	Open func() io.Reader
}

// New returns the content of data, unpacked if it is gzip or a zip of one file.
func New(data io.ReaderAt) (Source, error) {
	source, err := newSource(func() io.Reader { return io.NewSectionReader(data, 0, math.MaxInt64) })
	if err == nil && source.HasPrefix("PK\x03\x04") {
		source, err = unzip(data, source)
	}
	// A download may compress a .gz file once more.
	for range 2 {
		if err == nil && source.HasPrefix("\x1f\x8b") {
			source, err = gunzip(source)
		}
	}
	if err != nil {
		return Source{}, err
	}
	return source, refuseForeign(source)
}

// HasPrefix reports whether the content starts with prefix.
func (s Source) HasPrefix(prefix string) bool { return bytes.HasPrefix(s.Head, []byte(prefix)) }

func newSource(open func() io.Reader) (Source, error) {
	head, err := io.ReadAll(io.LimitReader(open(), headBytes))
	return Source{Head: head, Whole: len(head) < headBytes, Open: open}, err
}

func gunzip(packed Source) (Source, error) {
	return newSource(func() io.Reader {
		stream, err := gzip.NewReader(bufio.NewReaderSize(packed.Open(), headBytes))
		return &unpacker{kind: "gzip", stream: stream, err: err}
	})
}

func unzip(data io.ReaderAt, packed Source) (Source, error) {
	size, err := io.Copy(io.Discard, packed.Open())
	if err != nil {
		return Source{}, err
	}
	archive, err := zip.NewReader(data, size)
	if err != nil {
		return Source{}, fmt.Errorf("the zip data is damaged or cut short: %w", err)
	}
	members := slices.DeleteFunc(archive.File, func(member *zip.File) bool {
		return member.FileInfo().IsDir() || strings.HasPrefix(member.Name, "__MACOSX/")
	})
	for _, member := range members {
		if strings.HasPrefix(member.Name, "xl/") || member.Name == "content.xml" {
			return Source{}, errors.New("this is a spreadsheet workbook: save the sheet as CSV")
		}
	}
	if len(members) != 1 {
		return Source{}, fmt.Errorf("this zip or .npz archive holds %d files: unpack the one you want, or save the cost array alone with numpy.save", len(members))
	}
	return newSource(func() io.Reader {
		stream, err := members[0].Open()
		return &unpacker{kind: "zip", stream: stream, err: err}
	})
}

// unpacker words a decompressor's errors for the user.
type unpacker struct {
	kind   string
	stream io.Reader
	err    error
}

func (u *unpacker) Read(p []byte) (n int, err error) {
	if u.err == nil {
		n, u.err = u.stream.Read(p)
	}
	if u.err == nil || errors.Is(u.err, io.EOF) {
		return n, u.err
	}
	return n, fmt.Errorf("the %s data is damaged or cut short: %w", u.kind, u.err)
}

func refuseForeign(source Source) error {
	for _, foreign := range []struct{ magic, advice string }{
		{"\xd0\xcf\x11\xe0", "an Excel workbook: save the sheet as CSV"},
		{"\x89HDF", "an HDF5 file: save the cost array with numpy.save"},
		{"MATLAB 5.0 MAT", "a MATLAB file: save the costs as CSV or .npy"},
		{"MATLAB 7.3 MAT", "a MATLAB file: save the costs as CSV or .npy"},
		{"PAR1\x15", "a Parquet file: save the table as CSV"},
		{"\x80\x04\x95", "a Python pickle: save the cost array with numpy.save"},
		{"\x80\x05\x95", "a Python pickle: save the cost array with numpy.save"},
		{"%PDF-", "a PDF document: save the table as CSV"},
		{"\xfd7zXZ", "compressed with xz: unpack it, or use gzip"},
		{"\x28\xb5\x2f\xfd", "compressed with zstd: unpack it, or use gzip"},
		{"BZh91AY", "compressed with bzip2: unpack it, or use gzip"},
		{"version https://git-lfs", "a Git LFS pointer: fetch the file with git lfs pull"},
	} {
		if source.HasPrefix(foreign.magic) {
			return errors.New("this is " + foreign.advice)
		}
	}
	return nil
}
