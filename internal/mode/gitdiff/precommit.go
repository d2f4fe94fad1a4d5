package gitdiff

import "os"

// hookCall is what the pre-commit program asks of a hook. It tells that only through the environment.
type hookCall struct {
	// to is a commit to check in place of the index, and from is its base. Either may be "".
	from, to string
	// push is true before a push, and manual is true for "pre-commit run".
	push, manual bool
}

func preCommitCall() hookCall {
	if os.Getenv("PRE_COMMIT") != "1" {
		return hookCall{}
	}
	call := hookCall{
		from:   os.Getenv("PRE_COMMIT_FROM_REF"),
		to:     os.Getenv("PRE_COMMIT_TO_REF"),
		push:   os.Getenv("PRE_COMMIT_REMOTE_NAME") != "",
		manual: os.Getenv("GIT_INDEX_FILE") == "", // git sets it for the hooks of a commit
	}
	if call.push && call.to == "" { // the remote has none of the branch's commits
		call.to = os.Getenv("PRE_COMMIT_LOCAL_BRANCH")
	}
	return call
}
