package ocfltest

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"fmt"
	"hash"
	"path"
	"strconv"
	"strings"

	"golang.org/x/crypto/blake2b"
)

var hashes = map[string]func() hash.Hash{
	"md5":         md5.New,
	"sha1":        sha1.New,
	"sha256":      sha256.New,
	"sha224":      sha256.New224,
	"sha384":      sha512.New384,
	"sha512":      sha512.New,
	"sha512/256":  sha512.New512_256,
	"blake2b-160": blake(160),
	"blake2b-256": blake(256),
	"blake2b-384": blake(384),
	"blake2b-512": blake(512),
}

func blake(bits int) func() hash.Hash {
	return func() hash.Hash {
		h, err := blake2b.New(bits/8, nil)
		check(err)
		return h
	}
}

// Digest returns the digest of data under any algorithm that OCFL names.
func Digest(algorithm, data string) string {
	if algorithm == "size" {
		return strconv.Itoa(len(data))
	}
	h := hashes[algorithm]()
	h.Write([]byte(data))
	return hex.EncodeToString(h.Sum(nil))
}

// PutWithSidecar writes a file and a sidecar with its digest.
func (t Tree) PutWithSidecar(name, algorithm, data string) {
	t[name] = data
	t[name+"."+algorithm] = Digest(algorithm, data) + "  " + path.Base(name) + "\n"
}

// Edit changes the text of a file, and updates its sidecar if it has one.
func (t Tree) Edit(name string, edit func(text string) string) {
	text, ok := t[name]
	if !ok {
		panic(fmt.Sprintf("ocfltest: there is no %q", name))
	}
	t[name] = edit(text)
	for algorithm := range hashes {
		if _, hasSidecar := t[name+"."+algorithm]; hasSidecar {
			t.PutWithSidecar(name, algorithm, t[name])
		}
	}
}

// Replace is an [Tree.Edit] that replaces each occurrence of from, which must occur.
func (t Tree) Replace(name, from, to string) {
	t.Edit(name, func(text string) string {
		if !strings.Contains(text, from) {
			panic(fmt.Sprintf("ocfltest: %q is not in %s", from, name))
		}
		return strings.ReplaceAll(text, from, to)
	})
}

func check(err error) {
	if err != nil {
		panic("ocfltest: " + err.Error())
	}
}
