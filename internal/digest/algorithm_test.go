package digest

import (
	"io"
	"strings"
	"testing"
)

// digestsOfABC were computed with Python's hashlib and zlib.
var digestsOfABC = map[string]string{
	"sha512": "ddaf35a193617abacc417349ae20413112e6fa4e89a97ea20a9eeee64b55d39a" +
		"2192992a274fc1a836ba3c23a3feebbd454d4423643ce80e2a9ac94fa54ca49f",
	"sha256": "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
	"sha1":   "a9993e364706816aba3e25717850c26c9cd0d89d",
	"md5":    "900150983cd24fb0d6963f7d28e17f72",
	"blake2b-512": "ba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d1" +
		"7d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923",
	"blake2b-384": "6f56a82c8e7ef526dfe182eb5212f7db9df1317e57815dbda46083fc30f54ee6c66ba83be64b302d7cba6ce15bb556f4",
	"blake2b-256": "bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319",
	"blake2b-160": "384264f676f39536840523f284921cdc68b6846b",
	"sha512/256":  "53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23",
	"size":        "3",
	"crc32":       "352441c2",
	"sha224":      "23097d223405d8228642a477bda255b32aadbce4bda0b3f7e36c9da7",
	"sha384":      "cb00753f45a35e8bb5a03d699ac65007272c32ab0eded1631a8b605a43ff5bed8086072ba1e7cc2358baeca134c825a7",
}

func TestKnownDigests(t *testing.T) {
	var all Set
	for a := SHA512; a <= SHA384; a++ {
		all = all.With(a)
	}
	hasher := NewHasher(all)
	_, _ = io.WriteString(hasher, "a")
	hasher.Sums() // must not disturb the stream
	_, _ = io.WriteString(hasher, "bc")
	pool := NewPool(t.Context(), 1)
	defer pool.Close()
	pooled := pool.Start([]byte("abc"), all).Wait()

	for a := range all.All() {
		want := digestsOfABC[a.String()]
		for _, got := range []string{a.Hex([]byte("abc")), hasher.Sums().Hex(a), pooled.Hex(a)} {
			if got != want {
				t.Errorf("%v is %s, want %s", a, got, want)
			}
		}
		if !a.WellFormed(want) {
			t.Errorf("%v refuses its own digest", a)
		}
		if (Lookup(a.String()) == a) != (a <= Size) || (LookupFixity(a.String()) == a) != (a <= CRC32) {
			t.Errorf("%v is known by name where it is not allowed, or the reverse", a)
		}
	}
}

func TestMatches(t *testing.T) {
	sums, md5 := sumsOf([]byte("abc"), setOf(SHA1, MD5, Size)), digestsOfABC["md5"]
	for _, test := range []struct {
		algorithm Algorithm
		value     string
		want      bool
	}{
		{MD5, md5, true},
		{MD5, strings.ToUpper(md5), true},
		{MD5, md5[:31] + "3", false},
		{MD5, md5[:30], false},
		{MD5, md5 + "00", false},
		{MD5, strings.Replace(md5, "0", "g", 1), false},
		{MD5, strings.Replace(md5, "01", "g1", 1), false},
		{SHA256, digestsOfABC["sha256"], false}, // not computed
		{SHA256, "", false},
		{Unknown, "", false},
		{Size, "3", true},
		{Size, "03", false},
	} {
		if got := sums.Matches(test.algorithm, test.value); got != test.want {
			t.Errorf("Matches(%v, %q) = %v", test.algorithm, test.value, got)
		}
	}
}

func TestIllFormedDigests(t *testing.T) {
	for a, values := range map[Algorithm][]string{
		MD5:     {"", "abc", strings.Repeat("g", 32), digestsOfABC["sha1"]},
		Size:    {"", "-1", "+1", "01", "1.0"},
		Unknown: {"", "ab"},
	} {
		for _, value := range values {
			if a.WellFormed(value) {
				t.Errorf("%q passes as %v", value, a)
			}
		}
	}
}
