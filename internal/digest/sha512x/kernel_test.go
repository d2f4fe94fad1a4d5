package sha512x

import (
	"bytes"
	"crypto/sha512"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// noise is the source of all test messages.
var noise = func() []byte {
	data := make([]byte, 16<<20)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return data
}()

func eachKernel(t *testing.T, test func(*testing.T, Kernel)) {
	t.Helper()
	for _, k := range Available() {
		t.Run(k.String(), func(t *testing.T) { test(t, k) })
	}
}

// drain advances the streams, as many at a time as there are lanes.
func drain(k Kernel, streams []*Stream) {
	for {
		if streams = slices.DeleteFunc(streams, (*Stream).Drained); len(streams) == 0 {
			return
		}
		k.Advance(streams[:min(len(streams), k.Lanes())]...)
	}
}

func isSumOf(s *Stream, message []byte) bool {
	want := sha512.Sum512(message)
	return bytes.Equal(s.AppendSum(nil), want[:])
}

func TestEveryLengthInEveryLane(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel) {
		t.Helper()
		for _, edge := range []int{0, maxStep - 2*sha512.BlockSize} {
			for length := edge; length <= edge+4*sha512.BlockSize; length++ {
				streams := make([]*Stream, k.Lanes())
				for lane := range streams {
					streams[lane] = new(Stream)
					streams[lane].Feed(noise[lane:][:length], true)
				}
				drain(k, slices.Clone(streams))
				for lane, s := range streams {
					if !isSumOf(s, noise[lane:][:length]) {
						t.Fatalf("wrong digest of %d bytes in lane %d", length, lane)
					}
				}
			}
		}
	})
}

// The blocks of a lone stream go through the lanes in groups, of which the last may be short.
func TestEveryLengthAlone(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel) {
		t.Helper()
		for length := range (3*MaxLanes + 1) * sha512.BlockSize {
			var s Stream
			message := noise[length:][:length]
			s.Feed(message, true)
			if k.DrainAlone(&s); !isSumOf(&s, message) {
				t.Fatalf("wrong digest of %d bytes", length)
			}
		}
	})
}

// Streams of unlike lengths are fed in pieces, and change lane, company and
// kernel at every step.
func TestStreamsInAnyCompany(t *testing.T) {
	type message struct {
		Stream
		whole, unfed []byte
		ended        bool
	}
	lengths := rapid.OneOf(rapid.IntRange(0, 600), rapid.IntRange(0, 3*maxStep))
	rapid.Check(t, func(t *rapid.T) {
		var open []*message
		for _, length := range rapid.SliceOfN(lengths, 1, 20).Draw(t, "lengths") {
			data := noise[rapid.IntRange(0, 1<<20).Draw(t, "offset"):][:length]
			open = append(open, &message{whole: data, unfed: data})
		}
		for len(open) > 0 {
			k := rapid.SampledFrom(Available()).Draw(t, "kernel")
			var streams []*Stream
			for _, m := range rapid.Permutation(open).Draw(t, "order")[:min(len(open), k.Lanes())] {
				if m.Drained() {
					size := min(len(m.unfed), sha512.BlockSize*rapid.IntRange(1, 200).Draw(t, "blocks"))
					m.ended = size%sha512.BlockSize != 0 || size == 0
					m.Feed(m.unfed[:size], m.ended)
					m.unfed = m.unfed[size:]
				}
				streams = append(streams, &m.Stream)
			}
			k.Advance(streams...)
			open = slices.DeleteFunc(open, func(m *message) bool {
				done := m.ended && m.Drained()
				if done && !isSumOf(&m.Stream, m.whole) {
					t.Fatalf("wrong digest of %d bytes", len(m.whole))
				}
				return done
			})
		}
	})
}

// crypto/sha512 can be told that it has seen any number of bytes, so that no
// test has to hash them.
func TestLengthsPast32Bits(t *testing.T) {
	for _, length := range []uint64{1 << 29, 1 << 32, 1 << 40, 1 << 60} {
		s := Stream{hash: initialHash, length: length}
		s.Feed([]byte("end"), true)
		Select().DrainAlone(&s)

		std := sha512.New().(resumableHash)
		state, _ := std.AppendBinary(nil)
		for i := range 8 {
			state[stateSize-1-i] = byte(length >> (8 * i))
		}
		if err := std.UnmarshalBinary(state); err != nil {
			t.Fatal(err)
		}
		std.Write([]byte("end"))
		if !bytes.Equal(s.AppendSum(nil), std.Sum(nil)) {
			t.Errorf("wrong digest after %d bytes", length)
		}
	}
}

func TestSelect(t *testing.T) {
	widest := slices.Max(Available())
	for name, want := range map[string]Kernel{
		"":        widest,
		"sse":     widest,
		"generic": Generic,
		"avx2":    min(AVX2, widest),
		"avx512":  widest,
	} {
		t.Setenv("OCFL_LINT_SHA512", name)
		if got := Select(); got != want {
			t.Errorf("%q selects %v, want %v", name, got, want)
		}
	}
}

// BenchmarkKernel times one core with all lanes full.
func BenchmarkKernel(b *testing.B) {
	for _, k := range Available() {
		for _, size := range []int{1 << 10, 64 << 10, 2 << 20} {
			b.Run(fmt.Sprintf("%v/%dKiB", k, size>>10), func(b *testing.B) {
				b.SetBytes(int64(size * k.Lanes()))
				streams, lanes := make([]Stream, k.Lanes()), make([]*Stream, k.Lanes())
				for b.Loop() {
					for i := range streams {
						streams[i], lanes[i] = Stream{}, &streams[i]
						streams[i].Feed(noise[i*size:][:size], true)
					}
					drain(k, lanes)
				}
			})
		}
	}
}

// BenchmarkAlone times one core with one stream.
func BenchmarkAlone(b *testing.B) {
	const size = 256 << 10
	for _, k := range Available() {
		b.Run(k.String(), func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				var s Stream
				s.Feed(noise[:size], true)
				k.DrainAlone(&s)
			}
		})
	}
}
