// Command kernelgen writes the vector kernels of internal/digest/lanes, one hash function in each run.
//
// A kernel runs a compression function on several messages at once: a vector holds the same word of each message,
// one in every lane.
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	function := flag.String("function", "", "md5, sha1, sha256 or sha512")
	flag.Parse()
	emit := map[string]func(){"md5": emitMD5, "sha1": emitSHA1, "sha256": emitSHA256, "sha512": emitSHA512}[*function]
	if emit == nil {
		log.Fatalf("-function: %q is not known", *function)
	}
	build.ConstraintExpr("!purego")
	emit()
	build.Generate()
}
