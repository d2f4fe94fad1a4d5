package cause_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/ocfl-lint/ocfl-lint/internal/cause"
	"github.com/ocfl-lint/ocfl-lint/internal/digest"
)

var md5 = digest.Set(0).With(digest.MD5)

func TestOfText(t *testing.T) {
	for _, c := range []struct {
		found, expected string
		want            cause.Cause
	}{
		{"a\r\nb\r\n", "a\nb\n", cause.ToCRLF},
		{"a\nb\n", "a\r\nb\r\n", cause.ToLF},
		{"a\n", "a", cause.NewlineAdded},
		{"a\r\nb\r\n", "a\r\nb", cause.NewlineAdded},
		{"a", "a\n", cause.NewlineRemoved},
		{"a", "a\r\n", cause.NewlineRemoved},
		{"\uFEFFa", "a", cause.MarkAdded},
		{"a", "\uFEFFa", cause.MarkRemoved},
		{"", "a", cause.Emptied},
		{"a\n", "a\n", cause.None},
		{"b\r\n", "a\n", cause.None},
		{"a\n\n\n", "a\n", cause.None},
	} {
		if got := cause.OfText([]byte(c.found), c.expected); got != c.want {
			t.Errorf("%q for %q: got %q, want %q", c.found, c.expected, got.Hint(), c.want.Hint())
		}
	}
}

// The stream is read in chunks of 64 KiB, so its lines are made to end all around that edge.
func TestCausesAcrossChunks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		original := strings.Repeat("x", rapid.IntRange(65525, 65540).
			Draw(t, "lead")) + rapid.StringMatching(`\n[x\n]{0,9}x`).Draw(t, "tail")
		for want, found := range map[cause.Cause]string{
			cause.ToCRLF:       strings.ReplaceAll(original, "\n", "\r\n"),
			cause.NewlineAdded: original + "\r\n",
			cause.MarkAdded:    "\uFEFF" + original,
			cause.None:         original + "x",
		} {
			diagnosis, err := cause.Examine(t.Context(), iotest.HalfReader(strings.NewReader(found)), md5)
			if err != nil || !diagnosis.Sums.Matches(digest.MD5, digest.MD5.Hex([]byte(found))) {
				t.Fatalf("the digest as found is wrong: %v", err)
			}
			if got := diagnosis.Explain(digest.MD5, digest.MD5.Hex([]byte(original))); got != want {
				t.Fatalf("got %q, want %q", got.Hint(), want.Hint())
			}
		}
	})
}

func TestSizeProvesNoCause(t *testing.T) {
	if got := cause.ExamineBytes([]byte("a\n"), md5.With(digest.Size)).Explain(digest.Size, "1"); got != cause.None {
		t.Errorf("got %q", got.Hint())
	}
}

func TestExamineFailsWithItsStream(t *testing.T) {
	broken := io.MultiReader(strings.NewReader("a"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, err := cause.Examine(t.Context(), broken, md5); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a read that broke off gave %v", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := cause.Examine(ended, bytes.NewReader(nil), md5); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

func TestLFSPointer(t *testing.T) {
	pointer := "version https://git-lfs.github.com/spec/v1\noid sha256:" + strings.Repeat("a", 64) + "\nsize 12\n"
	for text, want := range map[string]bool{
		pointer: true,
		strings.ReplaceAll(pointer, "\n", "\r\n"):                   true,
		strings.Replace(pointer, "oid", "ext-0-x sha256:0\noid", 1): true,
		pointer + "and a remark\n":                                  false,
		strings.Replace(pointer, "aa", "", 1):                       false,
	} {
		if cause.IsLFSPointer([]byte(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestNames(t *testing.T) {
	for _, c := range []struct{ a, b, differ string }{
		{"Readme", "README", "letter case"},
		{"caf\u00e9", "cafe\u0301", "Unicode normalization (NFC and NFD)"},
		{"CAF\u00c9", "cafe\u0301", "letter case and Unicode normalization"},
	} {
		if cause.Fold(c.a) != cause.Fold(c.b) || cause.Difference(c.a, c.b) != c.differ {
			t.Errorf("%+q and %+q: %s", c.a, c.b, cause.Difference(c.a, c.b))
		}
	}
	if cause.Fold("café") == cause.Fold("cafe") {
		t.Error("an accent was folded away")
	}
	if !strings.Contains(cause.OfStray("v1/.DS_Store"), "Finder") || cause.OfStray("._dir/notes.txt") != "" {
		t.Error("a stray is not told by its own name")
	}
	if !strings.Contains(cause.OfStray("v1/content/@eaDir/a.jpg/thumb.jpg"), "Synology") {
		t.Error("a stray is not told by the directory that holds it")
	}
}
