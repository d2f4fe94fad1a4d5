package lanes

import (
	"bytes"
	"encoding/binary"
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

var functions = []*Function{MD5, SHA1, SHA256, SHA512}

func allKernels() (all []Kernel) {
	for _, f := range functions {
		all = append(all, Available(f)...)
	}
	return all
}

// streamOf returns a stream that is fed a whole message.
func streamOf(f *Function, message []byte) *Stream {
	var s Stream
	s.Reset(f)
	s.Feed(message, true)
	return &s
}

func eachKernel(t *testing.T, test func(*testing.T, Kernel)) {
	t.Helper()
	for _, k := range allKernels() {
		t.Run(k.String(), func(t *testing.T) { test(t, k) })
	}
}

// drain advances the streams, as many at a time as there are lanes.
func drain(k Kernel, streams []*Stream) {
	for {
		if streams = slices.DeleteFunc(streams, (*Stream).Drained); len(streams) == 0 {
			return
		}
		k.Advance(streams[:min(len(streams), k.Lanes)]...)
	}
}

func isSumOf(s *Stream, message []byte) bool {
	want := s.function.new()
	want.Write(message)
	return bytes.Equal(s.AppendSum(nil), want.Sum(nil))
}

func TestEveryLengthInEveryLane(t *testing.T) {
	eachKernel(t, func(t *testing.T, k Kernel) {
		t.Helper()
		for _, edge := range []int{0, maxStep - k.Function.BlockSize()} {
			for length := edge; length <= edge+3*k.Function.BlockSize(); length++ {
				streams := make([]*Stream, k.Lanes)
				for lane := range streams {
					streams[lane] = streamOf(k.Function, noise[lane:][:length])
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
		for length := range 25 * k.Function.BlockSize() {
			message := noise[length:][:length]
			s := streamOf(k.Function, message)
			if k.DrainAlone(s); !isSumOf(s, message) {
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
		f := rapid.SampledFrom(functions).Draw(t, "function")
		var open []*message
		for _, length := range rapid.SliceOfN(lengths, 1, 40).Draw(t, "lengths") {
			data := noise[rapid.IntRange(0, 1<<20).Draw(t, "offset"):][:length]
			open = append(open, &message{whole: data, unfed: data})
			open[len(open)-1].Reset(f)
		}
		for len(open) > 0 {
			k := rapid.SampledFrom(Available(f)).Draw(t, "kernel")
			var streams []*Stream
			for _, m := range rapid.Permutation(open).Draw(t, "order")[:min(len(open), k.Lanes)] {
				if m.Drained() {
					size := min(len(m.unfed), f.BlockSize()*rapid.IntRange(1, 200).Draw(t, "blocks"))
					m.ended = size%f.BlockSize() != 0 || size == 0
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

// The standard library can be told that it has seen any number of bytes, so that no test has to hash them.
func TestLengthsPast32Bits(t *testing.T) {
	for _, f := range functions {
		for _, length := range []uint64{1 << 29, 1 << 32, 1 << 40, 1 << 60} {
			s := Stream{function: f, hash: f.initial, length: length}
			s.Feed([]byte("end"), true)
			Select(f).DrainAlone(&s)

			std := f.new().(resumableHash)
			saved, _ := std.AppendBinary(nil)
			binary.BigEndian.PutUint64(saved[len(saved)-8:], length)
			if err := std.UnmarshalBinary(saved); err != nil {
				t.Fatal(err)
			}
			std.Write([]byte("end"))
			if !bytes.Equal(s.AppendSum(nil), std.Sum(nil)) {
				t.Errorf("wrong %s digest after %d bytes", f.name, length)
			}
		}
	}
}

func TestSelect(t *testing.T) {
	t.Setenv("OCFL_LINT_SHA512", "")
	for _, k := range allKernels() {
		t.Setenv("OCFL_LINT_KERNEL", k.Instructions.String())
		if got := Select(k.Function); got != k {
			t.Errorf("%s selects %v, want %v", k.Instructions, got, k)
		}
	}
	t.Setenv("OCFL_LINT_KERNEL", "sse")
	t.Setenv("OCFL_LINT_SHA512", "generic")
	for _, f := range functions {
		want := slices.MaxFunc(Available(f), func(a, b Kernel) int { return int(a.Instructions) - int(b.Instructions) })
		if f == SHA512 {
			want = Available(f)[0]
		}
		if got := Select(f); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// BenchmarkKernel times one core with all lanes full.
func BenchmarkKernel(b *testing.B) {
	for _, k := range allKernels() {
		for _, size := range []int{1 << 10, 256 << 10} {
			b.Run(fmt.Sprintf("%v/%dKiB", k, size>>10), func(b *testing.B) {
				b.SetBytes(int64(size * k.Lanes))
				streams, lanes := make([]Stream, k.Lanes), make([]*Stream, k.Lanes)
				for b.Loop() {
					for i := range streams {
						lanes[i] = &streams[i]
						streams[i].Reset(k.Function)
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
	for _, k := range allKernels() {
		b.Run(k.String(), func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				k.DrainAlone(streamOf(k.Function, noise[:size]))
			}
		})
	}
}
