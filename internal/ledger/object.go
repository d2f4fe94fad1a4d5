package ledger

// State says whether an object is at its path.
type State string

// The states.
const (
	Present State = "present"
	// Displaced means that another object has taken its path, and no run has yet looked for it elsewhere.
	Displaced State = "displaced"
	// Elsewhere means that it has moved to the part of another shard.
	Elsewhere State = "elsewhere"
	Gone      State = "gone"
	// Missing means that this copy never had it, although another copy does.
	Missing State = "missing"
	// Closed means that it is not there, and is not expected.
	Closed State = "closed"
)

// Condition sums up an object. One that is not Present has its State as its condition.
type Condition string

// The conditions of an object that is present.
const (
	Unverified Condition = "unverified"
	// Changed is unverified too: the object has changed or moved since it was last read in full.
	Changed  Condition = "changed"
	Verified Condition = "verified"
	Waived   Condition = "waived"
	Failed   Condition = "failed"
	// Unread has the word that the first release gave it.
	Unread Condition = "incomplete"
)

// Unknown is the Bytes of an object that was not read, and the Root of one outside any storage root.
const Unknown = -1

// Object is a row of the table objects.
type Object struct {
	Number int64
	Facts
	Progress
}

// Facts stay the same from check to check, as long as nothing happens to the object.
type Facts struct {
	Copy int64
	Path string
	// Root is the length of the part of Path that leads to the object's storage root.
	Root      int
	ID        string
	State     State
	Condition Condition

	// SidecarDigest is the start of the digest in the root inventory's sidecar.
	SidecarDigest string
	// Top is a hash of the names in the object's directory. Listing is a hash of the names, sizes and times of all
	// its files, and is kept only while it has a problem. Zero means not known.
	Top, Listing int64
	// Bytes is the size of the content.
	Bytes int64
	// FirstRun first saw the object, ChangedRun last saw it changed, and UrgentRun last saw a reason to check it first.
	FirstRun, ChangedRun, UrgentRun int64

	// Faults are encoded, as they were before policy. Codes has their codes, separated by spaces.
	Codes, Faults string
	// Errors and Incomplete say what the latest run's policy made of the faults: the codes that fail the object,
	// and whether something counts as not checked.
	Errors     string
	Incomplete bool

	// History is the encoded record that later states are compared with, and Head its latest version.
	// Disputed is a record that contradicts it.
	Head, History, Disputed string
}

// Progress changes with each check, and in the same way for the objects that are checked together.
type Progress struct {
	// CheckedRun last checked the object, Turn last set out to read its content, and ReadRun last read all of it.
	CheckedRun, Turn, ReadRun int64
	// Verified is the time of the last good verification. AgeFrom is the time from which the maximum age counts.
	Verified, AgeFrom int64
	PassCount         int64
	// Passes and Failures list the runs that read all of it, and found no error or some error.
	Passes, Failures string
}

const (
	progressColumns = "checked_run, turn, read_run, verified, age_from, pass_count, passes, failures"
	objectColumns   = `object, copy, path, root, id, state, condition, stamp, top, listing, bytes, first_run,
		changed_run, urgent_run, codes, errors, incomplete, head, history, disputed, faults, ` + progressColumns
)

func (o *Object) fields() []any {
	return []any{
		&o.Number, &o.Copy, &o.Path, &o.Root, &o.ID, (*string)(&o.State), (*string)(&o.Condition),
		&o.SidecarDigest, &o.Top, &o.Listing, &o.Bytes, &o.FirstRun, &o.ChangedRun, &o.UrgentRun,
		&o.Codes, &o.Errors, &o.Incomplete, &o.Head, (*blob)(&o.History), (*blob)(&o.Disputed), (*blob)(&o.Faults),
		&o.CheckedRun, &o.Turn, &o.ReadRun, &o.Verified, &o.AgeFrom, &o.PassCount, &o.Passes, &o.Failures,
	}
}

func (o *Object) appendValues(values []any) []any {
	return o.Progress.appendValues(append(values,
		o.Number, o.Copy, o.Path, int64(o.Root), o.ID, string(o.State), string(o.Condition),
		o.SidecarDigest, o.Top, o.Listing, o.Bytes, o.FirstRun, o.ChangedRun, o.UrgentRun,
		o.Codes, o.Errors, o.Incomplete, o.Head, []byte(o.History), []byte(o.Disputed), []byte(o.Faults),
	))
}

func (p *Progress) appendValues(values []any) []any {
	return append(values, p.CheckedRun, p.Turn, p.ReadRun, p.Verified, p.AgeFrom, p.PassCount, p.Passes, p.Failures)
}

// size is about the memory that an object takes.
func (o *Object) size() int { return 512 + len(o.History) + len(o.Disputed) + len(o.Faults) }

// Brief is the part of an Object that a survey needs. It is much quicker to read.
type Brief struct {
	Number                                            int64
	Path, SidecarDigest, Codes                        string
	Top                                               int64
	FirstRun, ChangedRun, UrgentRun, CheckedRun, Turn int64
	// Problem is true if the condition is Failed or Unread.
	Problem bool
}

const briefColumns = `object, path, stamp, codes, top, first_run, changed_run, urgent_run, checked_run, turn,
	errors != '' OR incomplete`

func (b *Brief) fields() []any {
	return []any{
		&b.Number, &b.Path, &b.SidecarDigest, &b.Codes, &b.Top,
		&b.FirstRun, &b.ChangedRun, &b.UrgentRun, &b.CheckedRun, &b.Turn, &b.Problem,
	}
}

// HasProblem reports whether the latest run's policy found the object failed or unread.
func (o *Object) HasProblem() bool { return o.Errors != "" || o.Incomplete }

// Brief returns the part that a survey needs.
func (o *Object) Brief() Brief {
	return Brief{
		o.Number, o.Path, o.SidecarDigest, o.Codes, o.Top,
		o.FirstRun, o.ChangedRun, o.UrgentRun, o.CheckedRun, o.Turn, o.HasProblem(),
	}
}

// blob reads a BLOB or NULL into a string, so that Facts can be compared with ==.
type blob string

func (b *blob) Scan(value any) error {
	data, _ := value.([]byte)
	*b = blob(data)
	return nil
}
