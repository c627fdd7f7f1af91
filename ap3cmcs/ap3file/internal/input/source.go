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

// maxMembers bounds the files in an archive.
const maxMembers = 10_000

// New returns the content of data, unpacked if it is gzip or a zip of one file.
// For a zip of several files it returns those instead.
func New(data io.ReaderAt) (Source, []*zip.File, error) {
	source, err := Of(data)
	if err == nil && source.HasPrefix("PK\x03\x04") {
		members, err := listZip(data, source)
		if err != nil || len(members) > 1 {
			return Source{}, members, err
		}
		if source, err = Unzip(members[0]); err != nil {
			return Source{}, nil, err
		}
	}
	// A download may compress a .gz file once more.
	for range 2 {
		if err == nil && source.HasPrefix("\x1f\x8b") {
			source, err = gunzip(source)
		}
	}
	if err != nil {
		return Source{}, nil, err
	}
	return source, nil, refuseForeign(source)
}

// Of returns data as it is.
func Of(data io.ReaderAt) (Source, error) {
	return NewSource(func() io.Reader { return io.NewSectionReader(data, 0, math.MaxInt64) })
}

// OpenAt returns a reader that starts offset bytes into the content.
func (s Source) OpenAt(offset int64) io.Reader {
	stream := s.Open()
	// An error shows again on the next read.
	if seeker, ok := stream.(io.Seeker); ok {
		_, _ = seeker.Seek(offset, io.SeekStart)
	} else {
		_, _ = io.CopyN(io.Discard, stream, offset)
	}
	return stream
}

// HasPrefix reports whether the content starts with prefix.
func (s Source) HasPrefix(prefix string) bool { return bytes.HasPrefix(s.Head, []byte(prefix)) }

// NewSource returns the content that each call of open starts afresh.
func NewSource(open func() io.Reader) (Source, error) {
	head, err := io.ReadAll(io.LimitReader(open(), headBytes))
	return Source{Head: head, Whole: len(head) < headBytes, Open: open}, err
}

func gunzip(packed Source) (Source, error) {
	return NewSource(func() io.Reader {
		stream, err := gzip.NewReader(bufio.NewReaderSize(packed.Open(), headBytes))
		return Unpacked("gzip", stream, err)
	})
}

func listZip(data io.ReaderAt, packed Source) ([]*zip.File, error) {
	size, err := io.Copy(io.Discard, packed.Open())
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(data, size)
	if err != nil {
		return nil, fmt.Errorf("the zip data is damaged or cut short: %w", err)
	}
	members := slices.DeleteFunc(archive.File, func(member *zip.File) bool {
		return member.FileInfo().IsDir() || strings.HasPrefix(member.Name, "__MACOSX/")
	})
	if len(members) == 0 || len(members) > maxMembers {
		return nil, fmt.Errorf("this zip archive holds %d files, and the limit is 1 to %d", len(members), maxMembers)
	}
	return members, nil
}

// Unzip returns the content of one file in a zip archive.
func Unzip(member *zip.File) (Source, error) {
	return NewSource(func() io.Reader {
		stream, err := member.Open()
		return Unpacked("zip", stream, err)
	})
}

// Unpacked returns a decompressor's stream, or the error of opening it, with errors worded for the user.
func Unpacked(kind string, stream io.Reader, err error) io.Reader {
	return &unpacker{kind, stream, err}
}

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

const (
	saveAsVersion7 = "save the cost array C with save('costs.mat', 'C', '-v7')"
	// SaveFromR is how R writes an array so that it can be read.
	SaveFromR = "save the cost array a with write.csv(as.data.frame.table(a, responseName = 'cost'), 'costs.csv')"
)

func refuseForeign(source Source) error {
	for _, foreign := range []struct{ magic, advice string }{
		{"\xd0\xcf\x11\xe0", "an .xls workbook, or one with a password: save it as .xlsx without a password, or as CSV"},
		{"\x89HDF", "an HDF5 file: save the cost array with numpy.save, or in Octave with save -v7"},
		{"MATLAB 7.3 MAT", "a MATLAB file of version 7.3, which is HDF5: load it in MATLAB, and " + saveAsVersion7},
		{"MATLAB 7.0 MAT", "a MATLAB file of version 7.3, which is HDF5: load it in MATLAB, and " + saveAsVersion7},
		{"Octave-1-", "Octave's own binary layout: load it in Octave, and " + saveAsVersion7},
		{"RDX3\n", "an R workspace: " + SaveFromR},
		{"X\n\x00\x00\x00", "an R object: " + SaveFromR},
		{"PK\x03\x04", "a zip archive or a workbook inside another archive: unpack it"},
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
